import { EventEmitter } from 'node:events';
import { type ChannelTotals, type Ending, type Health, makeEvent, type Moment } from '../../api/run.ts';
import type { FedRun } from '../feeds/fed-run.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import type { RunModems } from '../modems/run/run-modems.ts';
import type { OpenRadio } from '../radios/open-radio.ts';
import type { Manifest } from '../runs/manifest.ts';
import type { RecordWriter } from '../runs/record-writer.ts';
import type { Report } from './messages.ts';
import { openRun, type RunOptions } from './open-run.ts';
import type { Plan } from './plan.ts';
import type { Threads } from './threads.ts';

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

  /** The run waits for `play`. */
  static async open(loaded: LoadedScenario, options: RunOptions): Promise<Run> {
    const { plan, record, radio, threads, modems, fed } = await openRun(loaded, options);
    const run = new Run(plan, record, radio, threads, modems, fed);
    if (options.bypass) run.setBypass(true);
    return run;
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
      .catch((failure: Error) => ([ending, error] = ['failed', error ?? failure.message]));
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
          report.events.unshift(...this.record.date.takeEvents(this.now));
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
