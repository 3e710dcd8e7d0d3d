import type { CoefficientFrame } from '../../core/basis/frame.ts';
import type { BasisFunctions } from '../../core/basis/time-basis.ts';

export type CoefficientBits = 16 | 32;
export type Mantissas = Int16Array | Int32Array;

/** The integer that stands for 1 in a basis function. */
export const BASIS_ONE = 2 ** 30;

export const mantissasOf = (bits: CoefficientBits, count: number): Mantissas =>
  bits === 16 ? new Int16Array(count) : new Int32Array(count);

/**
 * Block floating point:  value = mantissa·2^exponent.  The exponent, which it returns, is the lowest at which
 * the largest value fits, so the accuracy is the same at any path loss.
 */
export function toMantissas(values: Float32Array, mantissas: Mantissas): number {
  let peak = 0;
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (size > peak) peak = size;
    sum += size;
  }
  if (!Number.isFinite(sum)) throw new RangeError('a channel coefficient is not finite');
  const limit = mantissas.BYTES_PER_ELEMENT === 2 ? 0x7fff : 0x7fffffff;
  const exponent = peak > 0 ? Math.ceil(Math.log2(peak / limit)) + 0 : 0;
  const scale = 2 ** -exponent;
  for (let i = 0; i < values.length; i++) mantissas[i] = Math.floor(values[i] * scale + 0.5);
  return exponent;
}

export function fromMantissas(mantissas: Mantissas, exponent: number, values: Float32Array): void {
  const scale = 2 ** exponent;
  for (let i = 0; i < values.length; i++) values[i] = mantissas[i] * scale;
}

/** Rounds a frame as the stream does. */
export function quantiseFrame({ coefficients }: CoefficientFrame, bits: CoefficientBits): void {
  const mantissas = mantissasOf(bits, coefficients.length);
  fromMantissas(mantissas, toMantissas(coefficients, mantissas), coefficients);
}

/** The functions one after the other, as they are uploaded. */
export function basisToWords(functions: BasisFunctions): Int32Array {
  const words = new Int32Array(functions.length * functions[0].length);
  functions.forEach((values, d) => {
    for (let m = 0; m < values.length; m++) words[d * values.length + m] = Math.round(values[m] * BASIS_ONE);
  });
  return words;
}

export function basisFromWords(words: Int32Array, dimensions: number): BasisFunctions {
  const length = words.length / dimensions;
  return Array.from({ length: dimensions }, (_, d) =>
    Float64Array.from(words.subarray(d * length, (d + 1) * length), (word) => word / BASIS_ONE),
  );
}

/** Rounds a basis as the stream does. */
export const quantiseBasis = (functions: BasisFunctions): BasisFunctions =>
  basisFromWords(basisToWords(functions), functions.length);
