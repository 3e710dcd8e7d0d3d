// The record of a feed: what the channel saw, state by state. docs/feeds.md has the layout.
import { z } from 'zod';
import type { Axis } from '../../core/tracking/course.ts';
import { MAX_FED_VEHICLES, type TrackedVehicle, type TrafficState } from '../../core/tracking/fed-traffic.ts';
import { viewOf } from '../bytes.ts';

export const FEED_LOG_MAGIC = 'FADEFEED';
export const FEED_LOG_VERSION = 1;
export const FILE_HEADER_BYTES = 12;
/** u32 length of the body, u32 kind, f64 time. */
export const ENTRY_HEADER_BYTES = 16;
export const MAX_ENTRY_BYTES = 2 ** 20;
export const ENTRY_KINDS = { about: 1, state: 2, event: 3, end: 4 } as const;

export const aboutSchema = z.object({ address: z.string(), maxSpeedMps: z.number().positive() });
export type About = z.output<typeof aboutSchema>;
export const loggedEventSchema = z.object({ type: z.string(), message: z.string() });

const STATE_BYTES = 12;
const VEHICLE_BYTES = 5 + 8 * 4 + 4 * 17;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export function fileHeader(): Uint8Array {
  const bytes = new Uint8Array(FILE_HEADER_BYTES);
  encoder.encodeInto(FEED_LOG_MAGIC, bytes);
  viewOf(bytes).setUint32(FEED_LOG_MAGIC.length, FEED_LOG_VERSION, true);
  return bytes;
}

function entry(kind: keyof typeof ENTRY_KINDS, atS: number, bodyBytes: number): Uint8Array {
  const bytes = new Uint8Array(ENTRY_HEADER_BYTES + bodyBytes);
  const view = viewOf(bytes);
  view.setUint32(0, bodyBytes, true);
  view.setUint32(4, ENTRY_KINDS[kind], true);
  view.setFloat64(8, atS, true);
  return bytes;
}

export function jsonEntry(kind: 'about' | 'event' | 'end', atS: number, value: object): Uint8Array {
  const body = encoder.encode(JSON.stringify(value));
  const bytes = entry(kind, atS, body.length);
  bytes.set(body, ENTRY_HEADER_BYTES);
  return bytes;
}

export const decodeJson = (body: Uint8Array): unknown => JSON.parse(decoder.decode(body));

export function stateEntry({ atS, simulatorS, jumps, vehicles }: TrafficState): Uint8Array {
  const ids = vehicles.map(({ id }) => encoder.encode(id));
  const bytes = entry(
    'state',
    atS,
    ids.reduce((sum, id) => sum + VEHICLE_BYTES + id.length, STATE_BYTES),
  );
  const view = viewOf(bytes);
  let at = ENTRY_HEADER_BYTES;
  const double = (value: number): void => view.setFloat64((at += 8) - 8, value, true);
  const single = (value: number): void => view.setFloat32((at += 4) - 4, value, true);
  double(simulatorS);
  view.setUint32((at += 4) - 4, jumps, true);
  vehicles.forEach(({ slot, present, lengthM, widthM, heightM, course }, i) => {
    view.setUint16(at, slot, true);
    view.setUint8(at + 2, Number(present));
    view.setUint16(at + 3, ids[i].length, true);
    bytes.set(ids[i], at + 5);
    at += 5 + ids[i].length;
    [lengthM, widthM, heightM, course.trustS, course.slowRate].forEach(single);
    double(course.fromS);
    for (const { value, rate, acceleration, fast, slow } of [course.x, course.y, course.heading]) {
      double(value);
      [rate, acceleration, fast, slow].forEach(single);
    }
  });
  return bytes;
}

/** Throws a RangeError for a damaged one. */
export function decodeState(atS: number, body: Uint8Array): TrafficState {
  const view = viewOf(body);
  let at = STATE_BYTES;
  const finite = (value: number): number => {
    if (Number.isFinite(value)) return value;
    throw new RangeError('a value is not a number');
  };
  const double = (): number => finite(view.getFloat64((at += 8) - 8, true));
  const single = (): number => finite(view.getFloat32((at += 4) - 4, true));
  const axis = (): Axis => ({
    value: double(),
    rate: single(),
    acceleration: single(),
    fast: single(),
    slow: single(),
  });
  const vehicles: TrackedVehicle[] = [];
  while (at < body.length) {
    const slot = view.getUint16(at, true);
    if (slot >= MAX_FED_VEHICLES) throw new RangeError(`there is no place ${slot}`);
    const present = view.getUint8(at + 2) === 1;
    const id = decoder.decode(body.subarray(at + 5, (at += 5 + view.getUint16(at + 3, true))));
    const [lengthM, widthM, heightM, trustS, slowRate] = [single(), single(), single(), single(), single()];
    const course = { fromS: double(), trustS, slowRate, x: axis(), y: axis(), heading: axis() };
    vehicles.push({ id, slot, present, lengthM, widthM, heightM, course });
  }
  return { atS, simulatorS: finite(view.getFloat64(0, true)), jumps: view.getUint32(8, true), vehicles };
}
