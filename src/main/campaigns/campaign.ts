import { createHash } from 'node:crypto';
import { basename, dirname, extname, resolve } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import type { Problem } from '../../core/scenario/schema.ts';
import { isRecord } from '../../formats/record.ts';
import { readDocument } from '../../formats/scenario/document.ts';
import { locateProblem, parseScenario } from '../../formats/scenario/read.ts';
import { decodeText, encodingWarnings } from '../../formats/text/decode.ts';
import { listOf, quote } from '../../formats/text/wording.ts';
import { planRun } from '../engine/plan.ts';
import { kindOfPath, readUserFile } from '../files/read.ts';
import { bundledScenarioNames, type LoadedScenario, loadScenario } from '../files/scenarios.ts';
import { campaignSchema, type CampaignSettings, MAX_CASES, problemOf } from './schema.ts';

const MAX_CAMPAIGN_BYTES = 2 ** 20;
const KEY_PATH = /^[A-Za-z]\w*(\.[A-Za-z]\w*|\[\d{1,6}\])*$/;

type Value = number | string | boolean;

/** One run of a campaign. */
export interface Case {
  /** From 1. */
  number: number;
  name: string;
  seed: number;
  values: Record<string, Value>;
}

/** Sets a key such as `links[0].modem.txPowerDbm`, and makes the mappings on its way. False if it cannot. */
function setKey(document: unknown, key: string, value: Value): boolean {
  const steps = key.split(/[.[\]]+/).filter(Boolean);
  let holder = document as Record<string, unknown>;
  for (const [i, step] of steps.entries()) {
    const isIndex = /^\d/.test(step);
    if (isIndex ? !Array.isArray(holder) || !(step in holder) : !isRecord(holder) || step in {}) return false;
    if (i === steps.length - 1) holder[step] = value;
    else holder = (holder[step] ??= {}) as Record<string, unknown>;
  }
  return true;
}

/** Every combination of the swept values with every seed; the seed changes fastest. */
function casesOf(sweep: CampaignSettings['sweep'], seeds: number[]): Case[] {
  const combinations = Object.entries(sweep).reduce<Case['values'][]>(
    (sofar, [key, values]) => sofar.flatMap((others) => values.map((value) => ({ ...others, [key]: value }))),
    [{}],
  );
  return combinations.flatMap((values, i) =>
    seeds.map((seed, j) => ({
      number: i * seeds.length + j + 1,
      name: [...Object.entries(values).map((pair) => pair.join('=')), `seed=${seed}`].join(' '),
      ...{ seed, values },
    })),
  );
}

/** A campaign file, and the runs that it stands for. */
export class Campaign {
  readonly name: string;
  readonly cases: Case[];
  private readonly document: string;

  private constructor(
    readonly file: string,
    private readonly text: string,
    readonly settings: CampaignSettings,
    private readonly base: LoadedScenario,
    readonly warnings: string[],
  ) {
    const { name, sweep, seeds = [base.scenario.seed] } = settings;
    const count = Object.values(sweep).reduce((product, { length }) => product * length, seeds.length);
    if (count > MAX_CASES) throw this.fault([], `it has ${count} cases; the limit is ${MAX_CASES}`);
    if ('seed' in sweep) throw this.fault(['sweep', 'seed'], 'list the seeds under "seeds"');
    if ('durationS' in sweep && settings.durationS !== undefined)
      throw this.fault(['durationS'], 'is also swept; give it once');
    this.name = name ?? basename(file, extname(file));
    this.cases = casesOf(sweep, seeds);
    this.document = JSON.stringify(readDocument(base.text, base.file));
  }

  static async load(file: string): Promise<Campaign> {
    const decoded = decodeText(await readUserFile(file, MAX_CAMPAIGN_BYTES), file);
    const { text } = decoded;
    const parsed = campaignSchema.safeParse(readDocument(text, file));
    if (!parsed.success) throw locateProblem(text, file, problemOf(parsed.error));
    const { scenario } = parsed.data;
    const beside = resolve(dirname(file), scenario);
    if (kindOfPath(beside) !== 'file' && !bundledScenarioNames().includes(scenario)) {
      const message = `${quote(scenario)} is neither a file, seen from the campaign's folder, nor bundled`;
      throw locateProblem(text, file, { path: ['scenario'], message });
    }
    const base = await loadScenario(kindOfPath(beside) === 'file' ? beside : scenario);
    return new Campaign(file, text, parsed.data, base, [
      ...encodingWarnings(decoded, file),
      ...base.warnings,
    ]);
  }

  caseNumbered(number: number): Case {
    if (number >= 1 && number <= this.cases.length) return this.cases[number - 1];
    throw new InputError(`the cases are numbered 1 to ${this.cases.length}`, {
      file: this.file,
      key: '--case',
    });
  }

  /** Finds every mistake that can be found without running. */
  check(): void {
    const firstSeed = this.cases[0].seed;
    for (const one of this.cases) if (one.seed === firstSeed) this.scenarioOf(one);
  }

  /** Tells whether a record is of this case as the files now describe it. Limits are no part of it. */
  fingerprintOf({ seed, values }: Case): string {
    const settings = JSON.stringify([seed, values, this.settings.durationS]);
    return createHash('sha256').update(this.document).update(settings).digest('hex');
  }

  /** The case's scenario, which is known to run. */
  scenarioOf({ values, name }: Case): LoadedScenario {
    const { file } = this.base;
    const document: unknown = JSON.parse(this.document);
    for (const [key, value] of Object.entries(values)) {
      if (!KEY_PATH.test(key) || !setKey(document, key, value))
        throw this.fault(
          ['sweep', key],
          'is no place in the scenario; write it like links[0].modem.txPowerDbm',
        );
    }
    const isSwept = Object.keys(values).length > 0;
    let loaded = this.base;
    try {
      const text = JSON.stringify(document);
      if (isSwept) loaded = { ...loaded, text, scenario: parseScenario(text, file) };
      this.checkLimits(planRun(loaded, this.settings).scenario.links.map(({ id }) => id));
    } catch (error) {
      if (!isSwept || !(error instanceof InputError) || error.place.file !== file) throw error;
      throw this.fault(['sweep'], `with ${name}, ${error.place.key ?? 'the scenario'}: ${error.reason}`);
    }
    return loaded;
  }

  private checkLimits(links: string[]): void {
    for (const [i, { link, fromS = -Infinity, toS = Infinity }] of this.settings.limits.entries()) {
      if (link !== undefined && !links.includes(link))
        throw this.fault(['limits', i, 'link'], `the scenario's links are ${listOf(links.map(quote))}`);
      if (toS <= fromS) throw this.fault(['limits', i, 'toS'], 'must be after fromS');
    }
  }

  private fault(path: Problem['path'], message: string): InputError {
    return locateProblem(this.text, this.file, { path, message });
  }
}
