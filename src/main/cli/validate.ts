import { type Command, Option } from 'commander';
import {
  checkRows,
  type Fault,
  FAULTS,
  placementsSchema,
  type Selection,
  SIMULATED_RADIO,
  statisticRows,
  USUAL_PLACEMENTS,
  validationFacts,
} from '../../api/validate.ts';
import { durationSchema } from '../../core/scenario/schema.ts';
import { loadScenario } from '../files/scenarios.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import { cabledEndpoint } from '../validating/radio-choice.ts';
import type { Watcher } from '../validating/selection.ts';
import { numberParser, parseNonEmpty, SCENARIO_HELP, seedOption } from './arguments.ts';
import { interruption } from './interrupt.ts';
import { percent, printResult, Progress, table } from './output.ts';

export interface SelectionFlags {
  seed?: number;
  duration?: number;
  link?: string;
  force?: boolean;
}

export const selectionOf = ({ seed, duration, link }: SelectionFlags): Selection => ({
  seed,
  link,
  durationS: duration,
});

export const addSelection = (command: Command): Command =>
  command
    .argument('<scenario>', SCENARIO_HELP)
    .addOption(seedOption())
    .option(
      '--duration <s>',
      "replace the scenario's duration",
      numberParser(durationSchema, 'from 0.001 to 1e6 seconds'),
    )
    .option('--link <id>', 'which link (default: the first)');

export const radioOption = (): Option =>
  new Option('--radio <address>', 'virtual, or udp://HOST:PORT with a sample port').default('virtual');

export const addReport = (command: Command): Command =>
  command
    .option('--report <file>', 'write an HTML report', parseNonEmpty)
    .option('--force', 'replace files that exist');

/** Runs long work with a progress line, after refusing outputs that could not be written. */
export async function watched<Result extends { warnings: string[] }>(
  verb: string,
  { force = false }: SelectionFlags,
  outputs: (string | undefined)[],
  work: (watcher: Watcher) => Promise<Result>,
): Promise<Result> {
  for (const path of outputs) if (path) checkOutputPath(path, force);
  const progress = new Progress();
  const onProgress = (share: number): void => progress.update(() => `${verb} ${percent(share)}`);
  const result = await work({ signal: interruption(), onProgress }).finally(() => progress.clear());
  progress.warn(result.warnings);
  return result;
}

interface Flags extends SelectionFlags {
  radio: string;
  report?: string;
  placements?: number;
  fault?: Fault;
}

async function run(scenario: string, flags: Flags, command: Command): Promise<void> {
  const { validate } = await import('../validating/validate.ts');
  const { placements, fault, report } = flags;
  const request = { ...selectionOf(flags), placements, fault, radio: cabledEndpoint(flags.radio, '--radio') };
  const loaded = await loadScenario(scenario);
  const result = await watched('validated', flags, [report], (watcher) => validate(loaded, request, watcher));
  printResult(command, { ...result, figures: undefined }, () =>
    [
      ...[validationFacts(result), statisticRows(result), checkRows(result)].map(table),
      `${result.passed ? 'Passed' : 'FAILED'}.${result.simulated ? ` Simulated: ${SIMULATED_RADIO}` : ''}`,
    ].join('\n\n'),
  );
  if (report)
    await writeFileAtomically(report, (await import('../validating/reports.ts')).validationReport(result));
  if (!result.passed) process.exitCode = 1;
}

export function addValidate(program: Command): void {
  const command = program
    .command('validate')
    .description(
      'sound a channel through the radio and compare it with the intended one; exits with 1 if it fails',
    );
  addReport(addSelection(command))
    .addOption(radioOption())
    .addOption(
      new Option(
        '--placements [n]',
        "add the spreads' 99 % band over other scatterer placements to the report",
      )
        .preset(String(USUAL_PLACEMENTS))
        .argParser(numberParser(placementsSchema, 'a whole number from 10 to 1000')),
    )
    .addOption(
      new Option('--fault <kind>', 'put a fault in, to see the check fail').choices(Object.keys(FAULTS)),
    )
    .action(run);
}
