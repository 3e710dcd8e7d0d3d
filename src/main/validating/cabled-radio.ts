import { randomInt } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Design } from '../../core/basis/design.ts';
import type { CoefficientFrame } from '../../core/basis/frame.ts';
import type { TimeBasis } from '../../core/basis/time-basis.ts';
import { type Endpoint, formatEndpoint, LOOPBACK } from '../radios/endpoint.ts';
import type { Exchange, SamplePort } from '../radios/sample-port.ts';
import { StreamSender } from '../radios/stream-sender.ts';
import { TcpSamplePort } from '../radios/tcp-sample-port.ts';
import { LocalSamplePort } from '../radios/virtual/local-sample-port.ts';
import { VirtualRadio } from '../radios/virtual/virtual-radio.ts';

const BUFFER_REGIONS = 512;

/** What is streamed. `frameOf` is asked for each region once, in order, and may reuse its frame. */
export interface Programme {
  design: Design;
  basis: TimeBasis;
  regions: number;
  /** The most regions that one exchange must span. */
  exchangeRegions: number;
  frameOf(region: number): CoefficientFrame;
}

/** A sample port with a stream behind it. */
export interface Cable extends SamplePort {
  readonly bufferRegions: number;
}

export const radioName = (endpoint: Endpoint | undefined): string =>
  endpoint ? formatEndpoint(endpoint) : 'virtual';

/** Keeps the radio's buffer full, and turns a fault of the stream into one of the call that waits on it. */
function cableOf(sender: StreamSender, port: SamplePort, programme: Programme, signal?: AbortSignal): Cable {
  let failure: unknown;
  let failCall: ((error: unknown) => void) | undefined;
  const fail = (error: unknown): void => {
    failure ??= error;
    failCall?.(error);
  };
  const feed = (): void => {
    try {
      while (sender.hasRoom && sender.sentRegions < programme.regions) {
        sender.queue({ ...programme.frameOf(sender.sentRegions), region: sender.sentRegions });
      }
      sender.flush();
    } catch (error) {
      fail(error);
    }
  };
  sender.on('status', feed).on('error', fail);
  signal?.addEventListener('abort', () => fail(signal.reason));

  async function guarded<Result>(call: () => Promise<Result>): Promise<Result> {
    // A radio in this thread answers at once, and the sockets would never get their turn.
    await nextTurn();
    if (failure) throw failure;
    return new Promise((resolve, reject) => {
      failCall = reject;
      call().then(resolve, reject);
    });
  }
  return {
    bufferRegions: sender.bufferRegions,
    exchange: (request: Exchange) => guarded(() => port.exchange(request)),
    release: (link, beforeSample) => guarded(() => port.release(link, beforeSample)),
    close: () => port.close(),
  };
}

/**
 * Streams one link to a radio with no clock, so that the radio may be as slow as it likes, and gives `work` its
 * sample port. Without an endpoint, a virtual radio in this thread is reached over loopback.
 */
export async function withCable<Result>(
  endpoint: Endpoint | undefined,
  programme: Programme,
  signal: AbortSignal | undefined,
  work: (cable: Cable) => Promise<Result>,
): Promise<Result> {
  const session = randomInt(1, 2 ** 32);
  const opened: { close(): Promise<void> }[] = [];
  const keep = <Part extends (typeof opened)[number]>(part: Part): Part => (opened.unshift(part), part);
  try {
    const own = endpoint ? undefined : keep(await VirtualRadio.open({ host: LOOPBACK, port: 0 }));
    const target = own?.endpoint ?? (endpoint as Endpoint);
    const port = keep(own ? new LocalSamplePort(own, session) : await TcpSamplePort.open(target, session));
    const { design, basis, exchangeRegions } = programme;
    const bufferRegions = Math.max(BUFFER_REGIONS, 2 * exchangeRegions);
    const stream = { endpoint: target, design, session, link: 0, linkCount: 1, bufferRegions };
    const sender = keep(await StreamSender.open({ ...stream, clockMode: 'unpaced' }, basis.functions));
    if (sender.bufferRegions < exchangeRegions) {
      throw new Error(
        `the radio holds ${sender.bufferRegions} frames of this size, and the test needs ${exchangeRegions}`,
      );
    }
    return await work(cableOf(sender, port, programme, signal));
  } finally {
    for (const part of opened) await part.close();
  }
}
