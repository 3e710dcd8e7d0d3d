import type { Correction, Corrections } from '../calibration/corrections.ts';
import type { Random } from '../math/random.ts';
import { clamp, dbToAmplitude } from '../math/units.ts';
import { type Impairments, type Mixer, responsesOf } from './impairments.ts';

/** The X310's converters, and the words of its correction registers. */
const BITS = { adc: 14, dac: 16, balance: 18, txOffset: 24, rxOffset: 30 };
const RECEIVER_NOISE_DBFS = -62;

function toWord({ re, im }: Correction, bits: number): Correction {
  const scale = 2 ** (bits - 1);
  const round = (value: number): number => clamp(Math.round(value * scale), -scale, scale - 1) / scale;
  return { re: round(re), im: round(im) };
}

/** The corrections as the radio's registers hold them. */
export const asRegisters = ({ txDc, txIq, rxDc, rxIq }: Corrections): Corrections => ({
  txDc: toWord(txDc, BITS.txOffset),
  txIq: toWord(txIq, BITS.balance),
  rxDc: toWord(rxDc, BITS.rxOffset),
  rxIq: toWord(rxIq, BITS.balance),
});

/** Returns how many values were clipped. */
function convert(pairs: Float32Array, bits: number): number {
  const scale = 2 ** (bits - 1);
  let clipped = 0;
  for (let i = 0; i < pairs.length; i++) {
    const word = Math.round(pairs[i] * scale);
    if (word < -scale || word >= scale) clipped++;
    pairs[i] = clamp(word, -scale, scale - 1) / scale;
  }
  return clipped;
}

function mix(pairs: Float32Array, { image, leak }: Mixer): void {
  for (let n = 0; n < pairs.length; n += 2) {
    const i = pairs[n];
    const q = pairs[n + 1];
    pairs[n] = i + image.re * i + image.im * q + leak.re;
    pairs[n + 1] = q + image.im * i - image.re * q + leak.im;
  }
}

/** I' = (1 + a)·I, Q' = Q + b·I */
function balance(pairs: Float32Array, { re: a, im: b }: Correction): void {
  for (let n = 0; n < pairs.length; n += 2) {
    pairs[n + 1] += b * pairs[n];
    pairs[n] *= 1 + a;
  }
}

function shift(pairs: Float32Array, { re, im }: Correction, sign: number): void {
  for (let n = 0; n < pairs.length; n += 2) {
    pairs[n] += sign * re;
    pairs[n + 1] += sign * im;
  }
}

function multiply(pairs: Float32Array, { re, im }: Correction): void {
  for (let n = 0; n < pairs.length; n += 2) {
    const i = pairs[n];
    pairs[n] = re * i - im * pairs[n + 1];
    pairs[n + 1] = im * i + re * pairs[n + 1];
  }
}

/**
 * Mixers, converters and corrections in UHD's order. Both sides work in place on I,Q pairs with 1 at full
 * scale, and return how many values clipped. A `heterodyne` one has its IF at half the sample rate or
 * more, where leakage and image fall outside the stream and only the wanted gain is left.
 */
export class FrontEnd {
  private readonly set: Corrections;

  constructor(
    private readonly impairments: Impairments,
    corrections: Corrections,
    private readonly heterodyne = false,
  ) {
    this.set = asRegisters(corrections);
  }

  transmit(pairs: Float32Array): number {
    const { impairments, set } = this;
    if (this.heterodyne) {
      multiply(pairs, responsesOf(impairments, set).tx.wanted);
      return convert(pairs, BITS.dac);
    }
    balance(pairs, set.txIq);
    shift(pairs, set.txDc, 1);
    const clipped = convert(pairs, BITS.dac);
    mix(pairs, impairments.tx);
    return clipped;
  }

  receive(pairs: Float32Array, noise: Random): number {
    const { impairments, set, heterodyne } = this;
    if (heterodyne) multiply(pairs, responsesOf(impairments, set).rx.wanted);
    else mix(pairs, impairments.rx);
    const deviation = dbToAmplitude(RECEIVER_NOISE_DBFS) / Math.SQRT2;
    for (let i = 0; i < pairs.length; i++) pairs[i] += deviation * noise.normal();
    const clipped = convert(pairs, BITS.adc);
    if (heterodyne) return clipped;
    shift(pairs, set.rxDc, -1);
    balance(pairs, set.rxIq);
    return clipped;
  }
}
