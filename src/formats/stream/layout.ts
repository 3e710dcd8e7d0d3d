/** Little-endian records, described by a table of their fields in order. */
export type FieldType = 'u8' | 'u16' | 'i16' | 'u32' | 'u64' | 'f64';
export type Layout = Readonly<Record<string, FieldType>>;
export type Values<Fields extends Layout> = { -readonly [Name in keyof Fields]: number };

interface Codec {
  bytes: number;
  read(view: DataView, at: number): number;
  write(view: DataView, at: number, value: number): void;
}

export const readU64 = (view: DataView, at: number): number =>
  view.getUint32(at, true) + view.getUint32(at + 4, true) * 2 ** 32;

export function writeU64(view: DataView, at: number, value: number): void {
  view.setUint32(at, value >>> 0, true);
  view.setUint32(at + 4, Math.floor(value / 2 ** 32), true);
}

const CODECS: Record<FieldType, Codec> = {
  u8: { bytes: 1, read: (v, at) => v.getUint8(at), write: (v, at, x) => v.setUint8(at, x) },
  u16: { bytes: 2, read: (v, at) => v.getUint16(at, true), write: (v, at, x) => v.setUint16(at, x, true) },
  i16: { bytes: 2, read: (v, at) => v.getInt16(at, true), write: (v, at, x) => v.setInt16(at, x, true) },
  u32: { bytes: 4, read: (v, at) => v.getUint32(at, true), write: (v, at, x) => v.setUint32(at, x, true) },
  u64: { bytes: 8, read: readU64, write: writeU64 },
  f64: { bytes: 8, read: (v, at) => v.getFloat64(at, true), write: (v, at, x) => v.setFloat64(at, x, true) },
};

export const sizeOf = (layout: Layout): number =>
  Object.values(layout).reduce((sum, type) => sum + CODECS[type].bytes, 0);

export function readRecord<Fields extends Layout>(layout: Fields, view: DataView, at = 0): Values<Fields> {
  const values: Record<string, number> = {};
  for (const name in layout) {
    const codec = CODECS[layout[name]];
    values[name] = codec.read(view, at);
    at += codec.bytes;
  }
  return values as Values<Fields>;
}

/** A field that is left out is written as 0. */
export function writeRecord(layout: Layout, values: object, view: DataView, at = 0): void {
  for (const name in layout) {
    const codec = CODECS[layout[name]];
    codec.write(view, at, (values as Partial<Record<string, number>>)[name] ?? 0);
    at += codec.bytes;
  }
}
