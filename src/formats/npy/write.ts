// NumPy's .npy, version 1.0, and .npz, which is a zip archive of such files.
import { type Layout, sizeOf, writeRecord } from '../stream/layout.ts';
import type { NamedArray } from './array.ts';
import { bytesOf, joinBytes, viewOf } from '../bytes.ts';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY'), 1, 0];
const ALIGNMENT = 64;

const ENTRY = {
  needed: 'u16',
  flags: 'u16',
  method: 'u16',
  time: 'u16',
  date: 'u16',
  crc: 'u32',
  packedBytes: 'u32',
  bytes: 'u32',
  nameBytes: 'u16',
  extraBytes: 'u16',
} as const;
const LOCAL = { signature: 'u32', ...ENTRY } as const;
const CENTRAL = {
  signature: 'u32',
  madeBy: 'u16',
  ...ENTRY,
  commentBytes: 'u16',
  disk: 'u16',
  internal: 'u16',
  external: 'u32',
  offset: 'u32',
} as const;
const END = {
  signature: 'u32',
  disk: 'u16',
  firstDisk: 'u16',
  here: 'u16',
  entries: 'u16',
  bytes: 'u32',
  offset: 'u32',
  commentBytes: 'u16',
} as const;
/** Zip 2.0, and 1 January 1980 so that the same data gives the same file. */
const CONSTANT_FIELDS = { needed: 20, madeBy: 20, date: 0x21 };

function record(layout: Layout, values: object): Uint8Array {
  const bytes = new Uint8Array(sizeOf(layout));
  writeRecord(layout, values, viewOf(bytes));
  return bytes;
}

function npyOf({ shape, values, complex }: NamedArray): Uint8Array {
  const kind = values instanceof Int32Array ? 'i' : complex ? 'c' : 'f';
  const type = `<${kind}${values.BYTES_PER_ELEMENT * (complex ? 2 : 1)}`;
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(' ')})}`;
  const before = MAGIC.length + 2;
  const length = ALIGNMENT * Math.ceil((before + text.length + 1) / ALIGNMENT) - before;
  const header = new TextEncoder().encode(`${text.padEnd(length - 1)}\n`);
  return joinBytes([Uint8Array.of(...MAGIC, length & 0xff, length >> 8), header, bytesOf(values)]);
}

export function writeNpz(arrays: readonly NamedArray[], crc32: (bytes: Uint8Array) => number): Uint8Array {
  const [files, directory]: Uint8Array[][] = [[], []];
  let offset = 0;
  for (const array of arrays) {
    const [name, data] = [new TextEncoder().encode(`${array.name}.npy`), npyOf(array)];
    const entry = {
      ...CONSTANT_FIELDS,
      crc: crc32(data),
      packedBytes: data.length,
      bytes: data.length,
      nameBytes: name.length,
      offset,
    };
    files.push(record(LOCAL, { ...entry, signature: 0x04034b50 }), name, data);
    directory.push(record(CENTRAL, { ...entry, signature: 0x02014b50 }), name);
    offset += sizeOf(LOCAL) + name.length + data.length;
  }
  const listing = joinBytes(directory);
  const end = {
    signature: 0x06054b50,
    here: arrays.length,
    entries: arrays.length,
    bytes: listing.length,
    offset,
  };
  return joinBytes([...files, listing, record(END, end)]);
}
