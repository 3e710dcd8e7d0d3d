import { EventEmitter } from 'node:events';
import { isActive, type liveCommands, type LiveState, type LiveStatus } from '../../api/live.ts';
import { InputError } from '../../core/input-error.ts';
import { storedRadio } from '../devices/setup-store.ts';
import { type RunOptions, TooHeavy } from '../engine/open-run.ts';
import { Run } from '../engine/run.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import type { Records } from '../viewing/records.ts';
import type { Handlers } from './handlers.ts';
import { withScenario } from './scenario-ref.ts';
import type { Service } from './service.ts';

/** The one run that a bench has at a time. Emits `state`. */
export class Live extends EventEmitter<{ state: [LiveState] }> {
  state: LiveState = 'idle';
  run: Run | undefined;
  private recordId: string | null = null;
  private error: string | null = null;
  private over: Promise<unknown> = Promise.resolve();

  constructor(private readonly records: Records) {
    super();
  }

  get status(): LiveStatus {
    const { state, run, error } = this;
    const leadTargetMs = run?.plan.scenario.emulator.leadMs ?? null;
    const followsFeed = run?.plan.feed?.kind === 'live';
    return { state, run: this.recordId, followsFeed, health: run?.health ?? null, leadTargetMs, error };
  }

  async start(loaded: LoadedScenario, options: Omit<RunOptions, 'destination'>): Promise<void> {
    if (isActive(this.state)) throw new InputError('a run is in progress; stop it first');
    const before = this.state;
    this.enter('starting');
    const opening = this.open(loaded, options);
    this.over = opening.then(
      (run) => this.follow(run),
      () => this.enter(before),
    );
    await opening;
  }

  pause(): void {
    if (this.state !== 'running') return;
    this.run?.pause();
    this.enter('paused');
  }

  resume(): void {
    if (this.state !== 'paused') return;
    this.run?.play();
    this.enter('running');
  }

  stop(): void {
    if (!isActive(this.state)) return;
    this.run?.stop();
    this.enter('stopping');
  }

  async close(): Promise<void> {
    this.stop();
    await this.over;
  }

  private async open(loaded: LoadedScenario, options: Omit<RunOptions, 'destination'>): Promise<Run> {
    const run = await Run.open(loaded, { ...options, destination: { parent: this.records.folder } });
    this.recordId = await this.records.attach(run).catch((error: unknown) => {
      run.stop();
      throw error;
    });
    this.error = null;
    return (this.run = run);
  }

  private async follow(run: Run): Promise<void> {
    if (this.state === 'stopping') run.stop();
    else {
      run.play();
      this.enter('running');
    }
    const { state, error } = await run.done;
    this.error = error ?? null;
    this.enter(state);
  }

  private enter(state: LiveState): void {
    this.state = state;
    this.emit('state', state);
  }
}

export const liveHandlers = ({
  modems: bench,
  live,
  calibrating,
  feed,
  files,
  home,
}: Service): Handlers<typeof liveCommands> => ({
  'live.status': () => live.status,
  'live.start': async ({ scenario, fast, demo, ...options }) => {
    const clockMode = fast ? 'unpaced' : 'lockstep';
    const storedSetup = async ({ scenario: toRun }: LoadedScenario): Promise<Partial<RunOptions>> => ({
      frontEnd: await calibrating.beforeRun(),
      radio: await storedRadio(home),
      modems: await bench.beforeRun(),
      ...(await feed.runOptions(toRun)),
    });
    const edited = scenario.draft ? ['the scenario ran with edits that are not saved in its file'] : [];
    try {
      await withScenario(files, scenario, async (loaded) =>
        live.start(
          { ...loaded, warnings: [...loaded.warnings, ...edited] },
          { ...(!demo && (await storedSetup(loaded))), ...options, clockMode },
        ),
      );
    } catch (error) {
      if (error instanceof TooHeavy) return { ...live.status, tooHeavy: error.forecast };
      throw error;
    }
    return live.status;
  },
  'live.pause': () => live.pause(),
  'live.resume': () => live.resume(),
  'live.stop': () => live.stop(),
  'live.seek': ({ timeS }) => live.run?.seek(timeS),
  'live.bypass': ({ on }) => live.run?.setBypass(on),
});
