// Reads the named fields of a protobuf message, by a table.
import { PbfReader } from 'pbf';

type Scalar = 'double' | 'integer' | 'id' | 'string';
type Kind = Scalar | Table | readonly [Table];
/** name: [field number, kind]. A kind in brackets is repeated. */
export interface Table {
  readonly [name: string]: readonly [number, Kind];
}

type ValueOf<K> = K extends 'double' | 'integer'
  ? number
  : K extends Scalar
    ? string
    : K extends readonly [infer Item extends Table]
      ? Decoded<Item>[]
      : K extends Table
        ? Decoded<K>
        : never;
export type Decoded<T extends Table> = { -readonly [Name in keyof T]?: ValueOf<T[Name][1]> };

/** In one message. Two bytes make an item, and it takes thirty times that in memory. */
export const MAX_LIST_ITEMS = 1_000_000;

const WIRE_TYPES = { double: 1, integer: 0, id: 0, string: 2, message: 2 };
const indexes = new WeakMap<Table, Map<number, [string, Kind]>>();

function indexOf(table: Table): Map<number, [string, Kind]> {
  const index =
    indexes.get(table) ?? new Map(Object.entries(table).map(([name, [tag, kind]]) => [tag, [name, kind]]));
  indexes.set(table, index);
  return index;
}

/** All 64 bits, which a number cannot hold. */
function readId(reader: PbfReader): string {
  const start = reader.pos;
  const value = reader.readVarint();
  if (Number.isSafeInteger(value)) return String(value);
  return String(
    reader.buf.subarray(start, reader.pos).reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n),
  );
}

class Reader extends PbfReader {
  listItems = 0;
}

function readInto(reader: Reader, table: Table, end: number, result: Record<string, unknown>): object {
  if (end > reader.length) throw new RangeError('a field runs past the end');
  const index = indexOf(table);
  while (reader.pos < end) {
    const key = reader.readVarint();
    const [name, kind] = index.get(Math.floor(key / 8)) ?? [];
    if (!(key >= 8)) throw new RangeError('a field has no number');
    if (!name || !kind) reader.skip(key);
    else if ((key & 7) !== WIRE_TYPES[typeof kind === 'string' ? kind : 'message'])
      throw new RangeError(`${name} has the wrong wire type`);
    else if (kind === 'double') result[name] = reader.readDouble();
    else if (kind === 'integer') result[name] = reader.readVarint(true);
    else if (kind === 'id') result[name] = readId(reader);
    else if (kind === 'string') result[name] = reader.readString();
    else if (Array.isArray(kind)) {
      if (++reader.listItems > MAX_LIST_ITEMS) throw new RangeError('the lists are too long');
      ((result[name] ??= []) as object[]).push(
        readInto(reader, kind[0], reader.readVarint() + reader.pos, {}),
      );
    }
    // A message that comes twice is merged.
    else
      readInto(
        reader,
        kind as Table,
        reader.readVarint() + reader.pos,
        (result[name] ??= {}) as typeof result,
      );
  }
  if (reader.pos !== end) throw new RangeError('a field runs past its message');
  return result;
}

/** Undefined if the bytes are no such message, or one past the limit. */
export function decodeMessage<T extends Table>(table: T, bytes: Uint8Array): Decoded<T> | undefined {
  try {
    return readInto(new Reader(bytes), table, bytes.length, {});
  } catch {
    return undefined;
  }
}
