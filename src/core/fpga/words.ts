// Samples, frames and the basis in the core's own formats; see docs/fpga.md.
import type { CoefficientFrame } from '../basis/frame.ts';
import type { BasisFunctions } from '../basis/time-basis.ts';
import { clamp } from '../math/units.ts';
import { HEADER_WORDS } from './sizes.ts';

export const FULL_SCALE = 2 ** 15;
export const BASIS_BITS = 16;
/** Bits dropped from Σ Υ·f, so that a tap fits a multiplier. */
export const TAP_SHIFT = 21;
export const MAX_SHIFT = 47;
export const REGION_MASK = 2 ** 30 - 1;
/** In a frame word's two highest bits. */
export const KINDS = { coefficient: 0, region: 1, scale: 2 };
const MAX_MANTISSA = 2 ** 24 - 1;
const MANTISSA_MASK = 2 ** 25 - 1;

export const sampleWord = (re: number, im: number): number => (re << 16) | (im & 0xffff);
export const realOf = (word: number): number => word >> 16;
export const imaginaryOf = (word: number): number => (word << 16) >> 16;

/** As a converter does: `scale` takes a value to full scale, and what is beyond is clipped. */
export function toSampleWords(pairs: Float32Array, scale: number, words: Int32Array): void {
  const level = (value: number): number =>
    clamp(Math.round(value * scale * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1);
  for (let n = 0; 2 * n < pairs.length; n++)
    words[n] = sampleWord(level(pairs[2 * n]), level(pairs[2 * n + 1]));
}

export function fromSampleWords(words: Int32Array, scale: number, pairs: Float32Array): void {
  const step = 1 / (scale * FULL_SCALE);
  for (let n = 0; n < words.length; n++) {
    pairs[2 * n] = realOf(words[n]) * step;
    pairs[2 * n + 1] = imaginaryOf(words[n]) * step;
  }
}

export const toBasisWords = (basis: BasisFunctions): Int32Array[] =>
  basis.map((values) =>
    Int32Array.from(values, (value) => Math.round(clamp(value, -1, 1) * 2 ** BASIS_BITS)),
  );

/**
 * A frame times an amplitude `gain`:  Υ·gain = mantissa·2^(BASIS_BITS − TAP_SHIFT − shift), with the highest
 * shift at which the largest value fits.
 */
export function toFrameWords(frame: CoefficientFrame, gain: number, region = frame.region): Int32Array {
  const { coefficients, commonDelaySamples } = frame;
  const unit = gain * 2 ** (TAP_SHIFT - BASIS_BITS);
  let peak = 0;
  for (let i = 0; i < coefficients.length; i++) peak = Math.max(peak, Math.abs(coefficients[i]));
  const shift = clamp(Math.floor(Math.log2(MAX_MANTISSA / (peak * unit))), 0, MAX_SHIFT);
  const scale = unit * 2 ** shift;
  const words = new Int32Array(HEADER_WORDS + coefficients.length);
  words[0] = (KINDS.region << 30) | (region & REGION_MASK);
  words[1] = (KINDS.scale << 30) | (shift << 16) | commonDelaySamples;
  for (let i = 0; i < coefficients.length; i++) {
    const mantissa = clamp(Math.round(coefficients[i] * scale), -MAX_MANTISSA, MAX_MANTISSA);
    words[HEADER_WORDS + i] = mantissa & MANTISSA_MASK;
  }
  return words;
}
