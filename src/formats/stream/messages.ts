// The datagrams of the coefficient stream; docs/stream-protocol.md is their specification.
import { type Layout, readRecord, sizeOf, type Values, writeRecord } from './layout.ts';
import { viewOf } from '../bytes.ts';

export const STREAM_VERSION = 1;
export const DEFAULT_RADIO_PORT = 47800;
/** With the longest header this fits a 1500-byte MTU, also under IPv6. */
export const MAX_PAYLOAD_BYTES = 1408;
/** "FDBN" */
const MAGIC = 0x4e424446;

const HEADER = { magic: 'u32', version: 'u8', code: 'u8', link: 'u16', session: 'u32' } as const;
export const HEADER_BYTES = sizeOf(HEADER);

/** A type's code is its place here, from 1. */
const BODIES = {
  setup: {
    regionSamples: 'u32',
    sampleRateHz: 'f64',
    maxDopplerHz: 'f64',
    errorTargetDb: 'f64',
    bufferRegions: 'u32',
    taps: 'u16',
    maxCommonDelaySamples: 'u16',
    dimensions: 'u8',
    coefficientBits: 'u8',
    linkCount: 'u8',
    clockMode: 'u8',
  },
  reply: { result: 'u32', basisWords: 'u32', bufferRegions: 'u32' },
  basis: { firstWord: 'u32' },
  frame: {
    commonDelaySamples: 'u16',
    exponent: 'i16',
    region: 'u64',
    fragment: 'u16',
    fragments: 'u16',
    reserved: 'u32',
  },
  clock: { epoch: 'u32', fromRegion: 'u64', untilRegion: 'u64' },
  status: {
    epoch: 'u32',
    nextRegion: 'u64',
    limitRegion: 'u64',
    playedRegions: 'u64',
    gapRegions: 'u32',
    bufferFill: 'u32',
    lost: 'u64',
    late: 'u64',
    duplicates: 'u64',
    reordered: 'u64',
    rejected: 'u64',
  },
  close: {},
} as const satisfies Record<string, Layout>;

export type MessageType = keyof typeof BODIES;
export type Body<Type extends MessageType> = Values<(typeof BODIES)[Type]>;
export type Setup = Body<'setup'>;
export type Status = Body<'status'>;

export interface Address {
  link: number;
  session: number;
}

export type Message = {
  [Type in MessageType]: Address & { type: Type; body: Body<Type>; payload: Uint8Array };
}[MessageType];

export const RESULTS = { accepted: 0, version: 1, unsupported: 2, busy: 3, noSession: 4 } as const;

/** Without a clock; with one that waits for a missing frame; with one that does not, as in hardware. */
export const CLOCK_MODES = { unpaced: 0, lockstep: 1, free: 2 } as const;
export type ClockMode = keyof typeof CLOCK_MODES;

/** The `untilRegion` of a clock that has no end yet. */
export const OPEN_END = Number.MAX_SAFE_INTEGER;

const TYPES = Object.keys(BODIES) as MessageType[];
const SIZES = TYPES.map((type) => HEADER_BYTES + sizeOf(BODIES[type]));

export function encodeMessage<Type extends MessageType>(
  type: Type,
  { link, session }: Address,
  body: Partial<Body<Type>>,
  payload: Uint8Array = new Uint8Array(0),
): Uint8Array {
  const index = TYPES.indexOf(type);
  const datagram = new Uint8Array(SIZES[index] + payload.length);
  const view = viewOf(datagram);
  writeRecord(HEADER, { magic: MAGIC, version: STREAM_VERSION, code: index + 1, link, session }, view);
  writeRecord(BODIES[type], body, view, HEADER_BYTES);
  datagram.set(payload, SIZES[index]);
  return datagram;
}

/** Undefined for what is not a message. The header and the reply are the same in every version. */
export function decodeMessage(
  datagram: Uint8Array,
): Message | (Address & { type: 'other-version'; version: number }) | undefined {
  if (datagram.length < HEADER_BYTES) return undefined;
  const view = viewOf(datagram);
  const { magic, version, code, link, session } = readRecord(HEADER, view);
  if (magic !== MAGIC) return undefined;
  const type = TYPES[code - 1] as MessageType | undefined;
  if (version !== STREAM_VERSION && type !== 'reply')
    return { type: 'other-version', version, link, session };
  if (!type || datagram.length < SIZES[code - 1]) return undefined;
  const body = readRecord(BODIES[type], view, HEADER_BYTES);
  return { type, link, session, body, payload: datagram.subarray(SIZES[code - 1]) } as Message;
}
