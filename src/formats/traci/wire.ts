// The part of SUMO's TraCI that follows all vehicles. Big-endian.
import type { Point } from '../../core/scenario/scene-schema.ts';
import { countOf, oneLine } from '../text/wording.ts';

/** Times have been seconds since this one, which came with SUMO 1.0. */
export const LEAST_API_VERSION = 18;
export const MAX_MESSAGE_BYTES = 64 * 2 ** 20;

const MAX_VEHICLES = 500_000;

const COMMANDS = { version: 0x00, step: 0x02, close: 0x7f, subscribeContext: 0x8b, getSimulation: 0xab };
const VEHICLE_DOMAIN = 0xa4;
const CONTEXT_RESULT = 0x9b;
const SIMULATION = { time: 0x66, stepLength: 0x7b, convert: 0x82 };
const VARIABLES = { front: 0x42, speedMps: 0x40, angleDeg: 0x43, lengthM: 0x44, widthM: 0x4d, heightM: 0xbc };
const TAGS = { lonLat: 0x00, point: 0x01, byte: 0x07, double: 0x0b, string: 0x0c, compound: 0x0f };
const ALWAYS = -1_073_741_824;
const EVERYWHERE_M = 1e7;

/** `front` is the middle of the front bumper, and `angleDeg` is clockwise from the grid's north. */
export type SumoVehicle = { id: string; front: Point } & Record<
  Exclude<keyof typeof VARIABLES, 'front'>,
  number
>;

function bytesOf(length: number, write: (view: DataView) => void): number[] {
  const bytes = new Uint8Array(length);
  write(new DataView(bytes.buffer));
  return [...bytes];
}
const i32 = (value: number): number[] => bytesOf(4, (view) => view.setInt32(0, value));
const f64 = (value: number): number[] => bytesOf(8, (view) => view.setFloat64(0, value));
const NO_ID = i32(0);

const request = (id: number, ...content: number[]): Uint8Array =>
  Uint8Array.from([...i32(content.length + 6), content.length + 2, id, ...content]);

/** Reads one answer. Throws a RangeError past its end. */
class Cursor {
  private at = 4;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.command();
    const [result, description] = [this.u8(), this.string()];
    if (result !== 0) throw new Error(`SUMO refuses: ${oneLine(description)}`);
  }

  u8 = (): number => this.view.getUint8(this.at++);
  i32 = (): number => this.view.getInt32((this.at += 4) - 4);
  f64 = (): number => this.view.getFloat64((this.at += 8) - 8);

  string(): string {
    const length = this.i32();
    if (length < 0 || this.at + length > this.bytes.length)
      throw new RangeError('a string runs past the answer');
    return new TextDecoder().decode(this.bytes.subarray(this.at, (this.at += length)));
  }

  /** Passes over a command's length, short or long, and returns its id. */
  command(): number {
    if (this.u8() === 0) this.i32();
    return this.u8();
  }

  value(): number | Point {
    const tag = this.u8();
    if (tag === TAGS.double) return this.f64();
    if (tag === TAGS.point || tag === TAGS.lonLat) return [this.f64(), this.f64()];
    throw new Error(
      tag === TAGS.string ? `SUMO refuses: ${oneLine(this.string())}` : `a value has the unknown type ${tag}`,
    );
  }
}

export interface Exchange<Result> {
  request: Uint8Array;
  read(answer: Uint8Array): Result;
}

function get<Result>(variable: number, ...parameters: number[]): Exchange<Result> {
  return {
    request: request(COMMANDS.getSimulation, variable, ...NO_ID, ...parameters),
    read(answer) {
      const cursor = new Cursor(answer);
      cursor.command();
      cursor.u8();
      cursor.string();
      return cursor.value() as Result;
    },
  };
}

const NAMES = new Map(Object.entries(VARIABLES).map(([name, id]) => [id, name]));

const isWhole = (vehicle: Record<string, unknown>): vehicle is SumoVehicle =>
  Object.keys(VARIABLES).every((name) => typeof vehicle[name] === (name === 'front' ? 'object' : 'number'));

function readVehicles(cursor: Cursor): SumoVehicle[] {
  if (cursor.command() !== CONTEXT_RESULT) throw new Error('SUMO answers with another subscription');
  cursor.string();
  cursor.u8();
  const variables = cursor.u8();
  const vehicles: SumoVehicle[] = [];
  const count = cursor.i32();
  if (count > MAX_VEHICLES) throw new RangeError(`SUMO has more than ${countOf(MAX_VEHICLES, 'vehicle')}`);
  while (vehicles.length < count) {
    const vehicle: Record<string, unknown> = { id: cursor.string() };
    for (let i = 0; i < variables; i++) {
      const name = NAMES.get(cursor.u8()) ?? 'other';
      cursor.u8();
      vehicle[name] = cursor.value();
    }
    if (!isWhole(vehicle)) throw new RangeError('a vehicle lacks a value that was subscribed to');
    vehicles.push(vehicle);
  }
  return vehicles;
}

const ids = Object.values(VARIABLES);
const everything = [...f64(ALWAYS), ...f64(ALWAYS), ...NO_ID, VEHICLE_DOMAIN, ...f64(EVERYWHERE_M)];

export const TRACI = {
  version: {
    request: request(COMMANDS.version),
    read(answer: Uint8Array): { api: number; name: string } {
      const cursor = new Cursor(answer);
      cursor.command();
      return { api: cursor.i32(), name: cursor.string() };
    },
  },
  subscribe: {
    request: request(COMMANDS.subscribeContext, ...everything, ids.length, ...ids),
    read: (answer: Uint8Array): void => void new Cursor(answer),
  },
  step: {
    request: request(COMMANDS.step, ...f64(0)),
    read(answer: Uint8Array): SumoVehicle[] {
      const cursor = new Cursor(answer);
      return cursor.i32() > 0 ? readVehicles(cursor) : [];
    },
  },
  timeS: get<number>(SIMULATION.time),
  stepS: get<number>(SIMULATION.stepLength),
  toLonLat: ([x, y]: Point): Exchange<Point> =>
    get(
      SIMULATION.convert,
      TAGS.compound,
      ...i32(2),
      TAGS.point,
      ...f64(x),
      ...f64(y),
      TAGS.byte,
      TAGS.lonLat,
    ),
  close: request(COMMANDS.close),
};
