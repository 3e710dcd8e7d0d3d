// The seam between the bench and a driving simulator.
import { isIPv6 } from 'node:net';
import { FEED_KINDS, type FeedKind } from '../../api/feeds.ts';
import { InputError } from '../../core/input-error.ts';
import type { FrameSink, PoseFrame } from '../../core/tracking/pose-frame.ts';
import { quote } from '../../formats/text/wording.ts';
import { type Endpoint, LOOPBACK } from '../radios/endpoint.ts';

export type NetworkAddress = Endpoint & { kind: FeedKind };
export type FeedAddress = NetworkAddress | { kind: 'trace'; file: string };
export type Pace = 'hold' | 'real-time' | 'hurry';

export interface FeedSink extends FrameSink {
  /** `dueMs` is when a frame that the bench itself paces should have come. */
  frame(frame: PoseFrame, dueMs?: number): void;
  /** Why there is no connection, or null once there is. */
  problem(cause: string | null): void;
}

/** Gives frames to its sink from opening until closing. Bad data is a fault, and never ends it. */
export interface PoseFeed {
  /** With the port that it really has. */
  readonly address: FeedAddress;
  /** Only where the bench drives the simulator. It begins on hold; its last frame stands for `sinceMs`. */
  setPace?(pace: Pace, sinceMs?: number): void;
  close(): Promise<void>;
}

/** On a clock that all threads share and that never jumps. */
export const sharedNowMs = (): number => Number(process.hrtime.bigint()) / 1e6;

export function formatAddress(address: FeedAddress): string {
  if (address.kind === 'trace') return address.file;
  const { kind, host, port } = address;
  return `${kind}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** `KIND://HOST:PORT`, in which the host and the port may be left out. Anything without `://` is a file. */
export function parseAddress(text: string, key: string): FeedAddress {
  const whole = Object.hasOwn(FEED_KINDS, text.toLowerCase()) ? `${text}://` : text;
  if (!whole.includes('://')) return { kind: 'trace', file: text };
  const [, scheme = '', host, port] = /^([^:]+):\/\/(\[[^\]]+\]|[^:/\s]*)(?::(\d+))?\/?$/.exec(whole) ?? [];
  const kind = scheme.toLowerCase() as FeedKind;
  if (!Object.hasOwn(FEED_KINDS, kind) || Number(port) > 65_535) {
    const kinds = Object.keys(FEED_KINDS).join(', ');
    throw new InputError(`${quote(text)} is not KIND://HOST:PORT, with one of the kinds ${kinds}`, { key });
  }
  return {
    kind,
    host: host.replace(/^\[|\]$/g, '') || LOOPBACK,
    port: Number(port ?? FEED_KINDS[kind].port),
  };
}
