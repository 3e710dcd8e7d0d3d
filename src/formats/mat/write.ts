// MATLAB's level 5 MAT-file, little-endian and not compressed.
import type { NamedArray } from '../npy/array.ts';
import { bytesOf, joinBytes } from '../bytes.ts';

const TYPES = { int8: 1, int32: 5, uint32: 6, single: 7, double: 9, matrix: 14 };
const CLASSES = { double: 6, single: 7, int32: 12 };
const COMPLEX_FLAG = 0x800;
const TEXT_BYTES = 116;

/** A tag, the data, and padding to a multiple of eight bytes. */
function element(type: number, data: ArrayBufferView): Uint8Array[] {
  return [
    bytesOf(Uint32Array.of(type, data.byteLength)),
    bytesOf(data),
    new Uint8Array(-data.byteLength & 7),
  ];
}

/** MATLAB's first index runs fastest, and it keeps real and imaginary parts apart. */
function planeOf(
  { values, complex }: NamedArray,
  rows: number,
  columns: number,
  part: number,
): NamedArray['values'] {
  const plane = values.slice(0, rows * columns);
  const width = complex ? 2 : 1;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      plane[column * rows + row] = values[width * (row * columns + column) + part];
  }
  return plane;
}

function matrixOf(array: NamedArray): Uint8Array[] {
  const { name, values, complex } = array;
  const [rows = 1, columns = 1] = array.shape;
  const kind = values instanceof Int32Array ? 'int32' : values instanceof Float32Array ? 'single' : 'double';
  const parts = [
    element(TYPES.uint32, Uint32Array.of(CLASSES[kind] | (complex ? COMPLEX_FLAG : 0), 0)),
    element(TYPES.int32, Int32Array.of(rows, columns)),
    element(TYPES.int8, new TextEncoder().encode(name)),
    ...(complex ? [0, 1] : [0]).map((part) => element(TYPES[kind], planeOf(array, rows, columns, part))),
  ];
  return element(TYPES.matrix, joinBytes(parts.flat()));
}

/** For scalars, vectors (as columns) and matrices. */
export function writeMat(arrays: readonly NamedArray[]): Uint8Array {
  const text = new TextEncoder().encode('MATLAB 5.0 MAT-file, written by Fadebench'.padEnd(TEXT_BYTES));
  const versionAndByteOrder = Uint8Array.of(0, 1, 0x49, 0x4d);
  return joinBytes([text, new Uint8Array(8), versionAndByteOrder, ...arrays.flatMap(matrixOf)]);
}
