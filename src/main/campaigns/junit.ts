import { formatJunit } from '../../formats/junit/write.ts';
import { productVersion } from '../files/package-root.ts';
import type { Campaign } from './campaign.ts';
import type { CaseResult } from './cases.ts';

const FAULTS = { passed: undefined, failed: 'failure', error: 'error' } as const;

/** A test for each case, with every measured value in its output. */
export function campaignJunit({ name, settings }: Campaign, results: CaseResult[]): string {
  const simulated = String(results.some((result) => result.simulated));
  return formatJunit({
    name,
    properties: { scenario: settings.scenario, fadebench: productVersion(), simulated },
    cases: results.map((result) => {
      const { number, outcome, message, checks, runDir } = result;
      const kind = FAULTS[outcome];
      const record = `${result.simulated ? 'Simulated. ' : ''}Record: ${runDir}`;
      return {
        ...{ name: `${number}: ${result.name}`, classname: name, timeS: result.wallS },
        fault: kind && { kind, message },
        output: [...checks.map(({ text }) => text), record].join('\n'),
      };
    }),
  });
}
