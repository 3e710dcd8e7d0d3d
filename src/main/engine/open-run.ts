// All that precedes a run's first sample: its plan, then its radio, threads, modems and record.
import { type Forecast, heavyText } from '../../api/forecast.ts';
import type { ModemSetup } from '../../api/modems.ts';
import type { RunLabel } from '../../api/run.ts';
import type { ClockMode } from '../../formats/stream/messages.ts';
import type { FedRun, FeedChoice } from '../feeds/fed-run.ts';
import { feedForRun } from '../feeds/for-run.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import type { RunModems } from '../modems/run/run-modems.ts';
import { type OpenRadio, openRadio, type RadioChoice, takesSoftwareModems } from '../radios/open-radio.ts';
import { type FrontEndOptions, withFrontEnd } from '../radios/virtual/front-end-plan.ts';
import { checkRecordFolder, type Destination } from '../runs/folder.ts';
import { RecordWriter } from '../runs/record-writer.ts';
import { type Overrides, type Plan, planRun } from './plan.ts';
import { Threads } from './threads.ts';

export interface RunOptions extends Overrides {
  destination: Destination;
  clockMode: ClockMode;
  /** Default: a virtual radio in this process. */
  radio?: RadioChoice;
  /** Only for the virtual radio in this process. */
  frontEnd?: FrontEndOptions;
  /** Default: the scenario's own vehicles, or the feed that is recorded beside it. */
  feed?: FeedChoice;
  /** Their frames are recorded in place of the engine's own. */
  modems?: ModemSetup[];
  bypass?: boolean;
  label?: Partial<RunLabel>;
  /** Throws `TooHeavy`, and makes no record, where it would otherwise only warn. */
  refuseHeavy?: boolean;
}

export class TooHeavy extends Error {
  constructor(readonly forecast: Forecast) {
    super(heavyText(forecast));
  }
}

/** What a run holds open, and must close. */
export interface RunParts {
  plan: Plan;
  radio: OpenRadio;
  threads: Threads;
  record: RecordWriter;
  modems: RunModems | undefined;
  fed: FedRun | undefined;
}

/** The scenario's plan, fitted to the bench's radio, modems and feed. */
async function planOnBench(
  loaded: LoadedScenario,
  options: RunOptions,
  choice: RadioChoice,
  isVirtual: boolean,
): Promise<Pick<RunParts, 'plan' | 'fed'>> {
  const { modems = [] } = options;
  const hasRealModems = modems.some(({ transport }) => transport.kind !== 'software');
  const overrides = isVirtual && !hasRealModems ? options : { ...options, softwareModems: false };
  const frontEnd = choice.address.kind === 'virtual' ? options.frontEnd : undefined;
  const fed = await feedForRun(loaded, overrides);
  const plan = await withFrontEnd(fed?.plan ?? planRun(loaded, overrides), frontEnd);
  plan.tracesChannel = modems.length > 0;
  return { plan, fed };
}

async function openModems(
  plan: Plan,
  { modems = [], clockMode }: RunOptions,
): Promise<RunModems | undefined> {
  if (modems.length === 0) return undefined;
  const { RunModems } = await import('../modems/run/run-modems.ts');
  return RunModems.open(modems, plan, clockMode);
}

function createRecord(
  source: string,
  plan: Plan,
  radio: OpenRadio,
  options: RunOptions,
): Promise<RecordWriter> {
  return RecordWriter.create(options.destination, plan, {
    source,
    clockMode: radio.clockMode,
    label: options.label ?? {},
    radio: radio.name,
    facts: { simulated: radio.simulated || plan.softwareModems, ...radio.facts },
  });
}

/** Validates, then opens the radio, and only then makes the record. */
export async function openRun(loaded: LoadedScenario, options: RunOptions): Promise<RunParts> {
  const choice: RadioChoice = options.radio ?? { address: { kind: 'virtual' } };
  const isVirtual = await takesSoftwareModems(choice);
  const { plan, fed } = await planOnBench(loaded, options, choice, isVirtual);
  checkRecordFolder(options.destination);
  const radio = await openRadio(choice, isVirtual, plan, options.clockMode);
  plan.warnings.push(...radio.warnings);
  const threads = new Threads(plan, radio);
  let modems: RunModems | undefined;
  try {
    const { forecast, threads: pathThreads } = await threads.connect();
    if (forecast?.tooHeavy && options.refuseHeavy) throw new TooHeavy(forecast);
    if (forecast?.tooHeavy) plan.warnings.push(heavyText(forecast));
    if (pathThreads < (plan.threads ?? 1)) plan.warnings.push("a feed's paths are computed on one thread");
    plan.threads = pathThreads;
    modems = await openModems(plan, options);
    const record = await createRecord(loaded.file, plan, radio, options);
    await fed?.recordInto(record.folder).catch((error: unknown) => record.abandon(error));
    return { plan, radio, threads, record, modems, fed };
  } catch (error) {
    await modems?.disconnect();
    await threads.close();
    await fed?.close();
    await radio.close?.({ elapsedS: 0, timeS: plan.scenario.startS });
    throw error;
  }
}
