import { randomInt } from 'node:crypto';
import { MessageChannel, type Worker } from 'node:worker_threads';
import { sceneSchema } from '../../core/scenario/scene-schema.ts';
import type { Endpoint } from '../radios/endpoint.ts';
import type { OpenRadio } from '../radios/open-radio.ts';
import { allowanceOf } from './allowance.ts';
import type { AirSetup, ChannelCommand, ChannelSetup, Connected, Report } from './messages.ts';
import type { Plan } from './plan.ts';
import { startWorker } from './start-worker.ts';
import { failureOf } from './worker-failure.ts';

/** The air thread may have last samples to deliver. */
const CLOSE_WAIT_MS = { channel: 1000, air: 10_000 };

/** The two worker threads of a run. */
export class Threads {
  /** Rejects when either thread fails, or the radio. */
  readonly failure: Promise<never>;
  private readonly channel: Worker;
  private readonly air: Worker;
  private readonly ends: [Worker, Promise<unknown>][];

  constructor(plan: Plan, { clockMode, signal, failure }: OpenRadio) {
    const session = randomInt(1, 2 ** 32);
    const { port1, port2 } = new MessageChannel();
    const bare = { ...plan, scenario: { ...plan.scenario, scene: sceneSchema.parse({}) } };
    this.channel = startWorker(
      'channel-worker',
      {
        plan,
        session,
        clockMode,
        isRemote: signal.kind === 'udp' || signal.kind === 'coefficients',
        holdsBatches: signal.kind === 'coefficients',
        allowance: allowanceOf(plan, signal.kind),
        toAir: port1,
      } satisfies ChannelSetup,
      port1,
    );
    this.air = startWorker(
      'air-worker',
      { plan: bare, session, signal, clockMode, fromChannel: port2 } satisfies AirSetup,
      port2,
    );
    this.ends = [this.channel, this.air].map((worker) => [
      worker,
      new Promise((resolve) => worker.once('exit', resolve)),
    ]);
    const failures = [failureOf(this.channel, 'channel-worker'), failureOf(this.air, 'air-worker')];
    this.failure = Promise.race(failure ? [...failures, failure] : failures);
    this.failure.catch(() => undefined);
  }

  /** Resolves once the radio has accepted every link. */
  async connect(): Promise<Connected> {
    const endpoint = (await this.firstMessage(this.air)) as Endpoint;
    this.tell({ type: 'connect', endpoint });
    return (await this.firstMessage(this.channel)) as Connected;
  }

  onReport(listener: (report: Report) => void): void {
    this.air.on('message', listener);
  }

  tell(command: ChannelCommand): void {
    this.channel.postMessage(command);
    if (command.type === 'stop') this.air.postMessage(command);
  }

  /** The channel thread gets the time to tell the radio that it is free, then the air thread to close its sockets. */
  async close(): Promise<void> {
    this.air.removeAllListeners('message');
    for (const [worker, ended] of this.ends) {
      worker.postMessage({ type: 'close' } satisfies ChannelCommand);
      const waitMs = CLOSE_WAIT_MS[worker === this.air ? 'air' : 'channel'];
      const timer = setTimeout(() => void worker.terminate(), waitMs);
      await ended;
      clearTimeout(timer);
    }
  }

  private firstMessage(worker: Worker): Promise<unknown> {
    return Promise.race([new Promise((resolve) => worker.once('message', resolve)), this.failure]);
  }
}
