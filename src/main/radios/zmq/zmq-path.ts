import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type EventType, makeEvent, type Moment } from '../../../api/run.ts';
import { roundTo } from '../../../formats/text/number.ts';
import type { Report } from '../../engine/messages.ts';
import type { ZmqAddress } from '../address.ts';
import { ContinuousLink } from '../continuous-link.ts';
import type { Endpoint } from '../endpoint.ts';
import type { SignalContext, SignalPath } from '../signal-path.ts';
import type { VirtualRadio } from '../virtual/virtual-radio.ts';
import { ZmqLink } from './zmq-link.ts';

const BLOCK_SAMPLES = 32_768;

/** Convolves what software radios send. Their sample count is the clock, so nobody is ever late. */
export class ZmqPath implements SignalPath {
  readonly endpoint: Endpoint;
  private readonly links: ContinuousLink[];
  private readonly sockets: ZmqLink[];
  /** The samples that had passed when the run was stopped. */
  private stoppedAt: number | undefined;
  /** The scenario's clock less the run's, which a seek changes. */
  private sceneOffsetS: number;

  private constructor(
    private readonly radio: VirtualRadio,
    address: ZmqAddress,
    private readonly context: SignalContext,
  ) {
    const { plan, session } = context;
    this.endpoint = radio.endpoint;
    this.sceneOffsetS = plan.scenario.startS;
    // Each link may wait for frames.
    radio.setMaxListeners(0);
    this.links = plan.designs.map(
      (design, link) => new ContinuousLink(radio, { link, session }, design, BLOCK_SAMPLES),
    );
    this.sockets = address.links.map(
      (addresses, link) =>
        new ZmqLink(addresses, address, {
          silent: (message) => this.tell('peer-silent', link, message),
          back: (message) => this.tell('peer-back', link, message),
          lost: (message) => void this.fail(new Error(message)),
        }),
    );
  }

  static async open(radio: VirtualRadio, address: ZmqAddress, context: SignalContext): Promise<ZmqPath> {
    const path = new ZmqPath(radio, address, context);
    // A crash anywhere in this thread must close the sockets first, too.
    process.once('uncaughtException', (error) => void path.fail(error));
    for (const socket of path.sockets) await socket.open().catch((error: Error) => path.fail(error));
    for (const link of path.links.keys()) {
      path.pump(link).catch((error: Error) => path.sockets[link].closed || path.fail(error));
    }
    return path;
  }

  played(link: number, beforeSample: number): Promise<void> {
    return this.links[link].whenDone(beforeSample);
  }

  /** Frames are computed ahead of the samples, so a stopped run's record is cut back to what has passed. */
  annotate(report: Report): void {
    const { health, totals } = report;
    if (this.stoppedAt === undefined) {
      if (health) this.sceneOffsetS = health.timeS - health.elapsedS;
      return;
    }
    const end = this.momentOf(this.stoppedAt);
    if (health) Object.assign(health, end);
    report.events = report.events.flatMap((event) => {
      if (event.type === 'finished' || event.type === 'stopped') return makeEvent('stopped', end, 'stopped');
      return event.elapsedS <= end.elapsedS ? event : [];
    });
    const regions = Math.ceil(this.stoppedAt / this.context.plan.designs[0].regionSamples);
    if (totals) Object.assign(totals, { regions, emulatedS: end.elapsedS });
  }

  stop(): void {
    if (this.stoppedAt !== undefined) return;
    this.stoppedAt = Math.min(...this.links.map(({ doneSamples }) => doneSamples));
    this.closeSockets(false);
    this.radio.samplePorts = 0;
    for (const link of this.links) link.markDone(Infinity);
  }

  /** The native module aborts the whole process if its thread ends while it still has a callback to make. */
  async close(): Promise<void> {
    this.closeSockets(true);
    await Promise.all(this.sockets.map(({ ended }) => ended));
    await sleep(1);
  }

  private async pump(index: number): Promise<void> {
    const [link, socket] = [this.links[index], this.sockets[index]];
    const { regionSamples } = this.context.plan.designs[index];
    const readySamples = (): number => (link.playout?.playedRegions ?? 0) * regionSamples - link.doneSamples;
    let input: Uint8Array = new Uint8Array(0);
    while (!socket.closed) {
      if (readySamples() <= 0) await once(this.radio, 'progress');
      else if (input.length === 0) input = await socket.receive();
      else {
        const count = Math.min(input.length / 8, readySamples(), BLOCK_SAMPLES);
        const output = { start: link.doneSamples, pairs: new Float32Array(2 * count) };
        link.inputBytes(0, 8 * count).set(input.subarray(0, 8 * count));
        input = input.subarray(8 * count);
        link.convolve(output);
        await socket.send(output.pairs);
        if (!socket.closed) link.markDone(output.start + count);
      }
    }
  }

  private momentOf(sample: number): Moment {
    const elapsedS = roundTo(sample / this.context.plan.designs[0].sampleRateHz, 6);
    return { elapsedS, timeS: roundTo(elapsedS + this.sceneOffsetS, 6) };
  }

  private tell(type: EventType, link: number, message: string): void {
    const details = { link: this.context.plan.scenario.links[link].id };
    this.context.tell(makeEvent(type, this.momentOf(this.links[link].doneSamples), message, details));
  }

  private closeSockets(flush: boolean): void {
    for (const socket of this.sockets) socket.close(flush);
  }

  /** Its rejection ends the thread, and the run fails with the message. */
  private async fail(error: Error): Promise<never> {
    await this.close();
    throw error;
  }
}
