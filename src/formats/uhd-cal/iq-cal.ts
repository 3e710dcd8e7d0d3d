// UHD's {tx_dc,tx_iq,rx_iq}_SERIAL.cal: a FlatBuffer after its iq_cal.fbs and cal_metadata.fbs.
import { Builder } from 'flatbuffers';
import { InputError } from '../../core/input-error.ts';

export const MAX_CAL_BYTES = 2 ** 19;
export const CAL_PREFIXES = { txDc: 'tx_dc', txIq: 'tx_iq', rxIq: 'rx_iq' } as const;
export type CalLine = keyof typeof CAL_PREFIXES;
export const CAL_LINES = Object.keys(CAL_PREFIXES) as CalLine[];

const IDENTIFIER = 'IQ/f';
const VERSION_MAJOR = 1;
const ROW_FIELDS = ['loHz', 're', 'im', 'suppressionDb', 'improvementDb'] as const;
const ROW_BYTES = 8 * ROW_FIELDS.length;
const ROOT = { metadata: 0, rows: 1 };
const METADATA = { name: 0, serial: 1, timestamp: 2, versionMajor: 3, versionMinor: 4 };
/** The start of the year 10000. */
const MAX_UNIX_S = 253_402_300_800;

export type CalRow = Record<(typeof ROW_FIELDS)[number], number>;

export interface IqCal {
  name: string;
  serial: string;
  unixTimeS: number;
  rows: CalRow[];
}

export const isIqCal = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(4, 8)) === IDENTIFIER;

export const calFileName = (line: CalLine, serial: string): string => `${CAL_PREFIXES[line]}_${serial}.cal`;

/** Nothing inside a file tells an offset table from a balance table. */
export const calLineOf = (fileName: string): CalLine | undefined =>
  CAL_LINES.find((line) => fileName.toLowerCase().replace(/[- ]/g, '_').includes(CAL_PREFIXES[line]));

export function encodeIqCal({ name, serial, unixTimeS, rows }: IqCal): Uint8Array {
  const builder = new Builder();
  const [nameAt, serialAt] = [builder.createString(name), builder.createString(serial)];
  builder.startObject(Object.keys(METADATA).length);
  builder.addFieldInt64(METADATA.timestamp, BigInt(Math.floor(unixTimeS)), 0n);
  builder.addFieldOffset(METADATA.name, nameAt, 0);
  builder.addFieldOffset(METADATA.serial, serialAt, 0);
  builder.addFieldInt32(METADATA.versionMajor, VERSION_MAJOR, 0);
  const metadata = builder.endObject();
  builder.startVector(ROW_BYTES, rows.length, 8);
  const values = rows.flatMap((row) => ROW_FIELDS.map((field) => row[field]));
  for (const value of values.reverse()) builder.addFloat64(value);
  const vector = builder.endVector();
  builder.startObject(Object.keys(ROOT).length);
  builder.addFieldOffset(ROOT.metadata, metadata, 0);
  builder.addFieldOffset(ROOT.rows, vector, 0);
  builder.finish(builder.endObject(), IDENTIFIER);
  return builder.asUint8Array();
}

/** The library's reader checks no bounds. A DataView throws a RangeError past the end. */
function readTables(bytes: Uint8Array): IqCal & { versionMajor: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const follow = (at: number): number => at + view.getUint32(at, true);
  /** 0 for a field that was left at its default. */
  const fieldAt = (table: number, index: number): number => {
    const vtable = table - view.getInt32(table, true);
    const slot = 4 + 2 * index;
    const offset = slot < view.getUint16(vtable, true) ? view.getUint16(vtable + slot, true) : 0;
    return offset && table + offset;
  };
  const vectorAt = (field: number, itemBytes: number): [start: number, count: number] => {
    if (field === 0) return [0, 0];
    const [start, count] = [follow(field) + 4, view.getUint32(follow(field), true)];
    if (start + count * itemBytes > bytes.length) throw new RangeError('a vector passes the end');
    return [start, count];
  };
  const root = follow(0);
  const metadata = follow(fieldAt(root, ROOT.metadata));
  const textOf = (index: number): string => {
    const [start, length] = vectorAt(fieldAt(metadata, index), 1);
    return new TextDecoder().decode(bytes.subarray(start, start + length));
  };
  const [timeAt, versionAt] = [METADATA.timestamp, METADATA.versionMajor].map((i) => fieldAt(metadata, i));
  const [start, length] = vectorAt(fieldAt(root, ROOT.rows), ROW_BYTES);
  const rowAt = (at: number): CalRow =>
    Object.fromEntries(ROW_FIELDS.map((field, i) => [field, view.getFloat64(at + 8 * i, true)])) as CalRow;
  return {
    name: textOf(METADATA.name),
    serial: textOf(METADATA.serial),
    unixTimeS: timeAt && Number(view.getBigUint64(timeAt, true)),
    versionMajor: versionAt && view.getInt32(versionAt, true),
    rows: Array.from({ length }, (_, row) => rowAt(start + row * ROW_BYTES)),
  };
}

export function decodeIqCal(bytes: Uint8Array, file: string): IqCal {
  const refuse = (reason: string, key?: string): InputError => new InputError(reason, { file, key });
  if (!isIqCal(bytes)) throw refuse("this is not one of UHD's I/Q or DC offset .cal files");
  try {
    const { versionMajor, ...cal } = readTables(bytes);
    if (versionMajor !== VERSION_MAJOR) throw refuse(`the table has version ${versionMajor}, not 1`);
    if (!/^[ -~]{1,60}$/.test(cal.serial)) throw refuse('the table names no usable serial');
    if (cal.unixTimeS >= MAX_UNIX_S) throw refuse("the table's time is not a date");
    if (cal.rows.length === 0) throw refuse('the table has no rows');
    const bad = cal.rows.findIndex(
      ({ loHz, re, im }) => !(loHz > 0 && loHz < Infinity && Math.abs(re) <= 1 && Math.abs(im) <= 1),
    );
    if (bad >= 0) throw refuse('it needs a frequency, and a correction within ±1', `row ${bad + 1}`);
    return cal;
  } catch (error) {
    throw error instanceof RangeError ? refuse('the file is damaged or cut short') : error;
  }
}
