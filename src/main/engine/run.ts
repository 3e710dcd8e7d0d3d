import { EventEmitter } from 'node:events';
import type { ModemSetup } from '../../api/modems.ts';
import {
  type ChannelTotals,
  type Ending,
  type Health,
  makeEvent,
  type Moment,
  type RunLabel,
} from '../../api/run.ts';
import type { ClockMode } from '../../formats/stream/messages.ts';
import type { FedRun, FeedChoice } from '../feeds/fed-run.ts';
import { feedForRun } from '../feeds/for-run.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import type { RunModems } from '../modems/run/run-modems.ts';
import { type OpenRadio, openRadio, type RadioChoice, takesSoftwareModems } from '../radios/open-radio.ts';
import { type FrontEndOptions, withFrontEnd } from '../radios/virtual/front-end-plan.ts';
import { checkRecordFolder, type Destination } from '../runs/folder.ts';
import type { Manifest } from '../runs/manifest.ts';
import { RecordWriter } from '../runs/record-writer.ts';
import type { Report } from './messages.ts';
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
}

/** One run, from an accepted stream to a closed record. Each `report` is on disk before it is emitted. */
export class Run extends EventEmitter<{ report: [Report] }> {
  health: Health | undefined;
  /** Resolves when the record is closed, also for a run that failed. */
  readonly done: Promise<Manifest>;

  private constructor(
    readonly plan: Plan,
    readonly record: RecordWriter,
    readonly radio: OpenRadio,
    private readonly threads: Threads,
    readonly modems: RunModems | undefined,
    private readonly fed: FedRun | undefined,
  ) {
    super();
    this.done = this.follow();
  }

  /** Validates, then opens the radio, and only then makes the record. The run waits for `play`. */
  static async open(loaded: LoadedScenario, options: RunOptions): Promise<Run> {
    const { destination, clockMode, label = {} } = options;
    const choice: RadioChoice = options.radio ?? { address: { kind: 'virtual' } };
    const isVirtual = await takesSoftwareModems(choice);
    const setups = options.modems ?? [];
    const hasRealModems = setups.some(({ transport }) => transport.kind !== 'software');
    const overrides = isVirtual && !hasRealModems ? options : { ...options, softwareModems: false };
    const frontEnd = choice.address.kind === 'virtual' ? options.frontEnd : undefined;
    const fed = await feedForRun(loaded, overrides);
    const plan = await withFrontEnd(fed?.plan ?? planRun(loaded, overrides), frontEnd);
    plan.tracesChannel = setups.length > 0;
    checkRecordFolder(destination);
    const radio = await openRadio(choice, isVirtual, plan, clockMode);
    plan.warnings.push(...radio.warnings);
    const threads = new Threads(plan, radio);
    let modems: RunModems | undefined;
    try {
      await threads.connect();
      if (setups.length > 0)
        modems = await (await import('../modems/run/run-modems.ts')).RunModems.open(setups, plan, clockMode);
      const about = {
        source: loaded.file,
        clockMode: radio.clockMode,
        label,
        radio: radio.name,
        facts: { simulated: radio.simulated || plan.softwareModems, ...radio.facts },
      };
      const record = await RecordWriter.create(destination, plan, about);
      await fed?.recordInto(record.folder);
      if (options.bypass) threads.tell({ type: 'bypass', on: true });
      return new Run(plan, record, radio, threads, modems, fed);
    } catch (error) {
      await modems?.disconnect();
      await threads.close();
      await fed?.close();
      await radio.close?.({ elapsedS: 0, timeS: plan.scenario.startS });
      throw error;
    }
  }

  /** Starts or resumes. Like the other commands, it is harmless when repeated. */
  play(): void {
    this.threads.tell({ type: 'play' });
  }

  pause(): void {
    this.threads.tell({ type: 'pause' });
  }

  stop(): void {
    this.threads.tell({ type: 'stop' });
  }

  /** To a time on the scenario's clock. The radio's clock and the frame numbers go on. */
  seek(timeS: number): void {
    this.threads.tell({ type: 'seek', timeS });
  }

  setBypass(on: boolean): void {
    this.threads.tell({ type: 'bypass', on });
  }

  private get now(): Moment {
    return this.health ?? { elapsedS: 0, timeS: this.plan.scenario.startS };
  }

  private async follow(): Promise<Manifest> {
    const { record, radio, threads, plan } = this;
    let ending: Ending = 'failed';
    let error: string | undefined;
    let totals: ChannelTotals | undefined;
    try {
      const modems = plan.softwareModems ? ' with simulated modems' : (this.modems?.description ?? '');
      const started = makeEvent('started', this.now, `started on ${radio.description}${modems}`);
      record.append([], [started, ...plan.warnings.map((warning) => makeEvent('input', this.now, warning))]);
      const last = await Promise.race([
        this.lastReport(),
        threads.failure,
        this.fed?.failure ?? threads.failure,
      ]);
      totals = last.totals;
      await radio.drain?.();
      ending = last.events.some(({ type }) => type === 'finished') ? 'finished' : 'stopped';
    } catch (failure) {
      error = (failure as Error).message;
    }
    const [events] = await Promise.all([radio.close?.(this.now), threads.close()]);
    await this.modems
      ?.close(record)
      .catch((failure: Error) => ([ending, error] = ['failed', failure.message]));
    return record.close({
      events,
      facts: { ...radio.facts, feed: await this.fed?.close() },
      ending,
      totals,
      failure: error === undefined ? undefined : makeEvent('failed', this.now, error),
    });
  }

  private lastReport(): Promise<Report> {
    return new Promise((resolve, reject) => {
      const take = (report: Report): void => {
        try {
          this.radio.annotate?.(report);
          this.record.append(report.rows, report.events);
        } catch (error) {
          return reject(error);
        }
        this.health = report.health ?? this.health;
        this.emit('report', report);
        if (report.totals) resolve(report);
      };
      this.threads.onReport(this.modems?.before(take, reject, this.record) ?? take);
    });
  }
}
