import {
  analyse,
  FFT_SIZE,
  GUARD_SAMPLES,
  LONG_TRAINING_SIGNS,
  ROW_LENGTH,
  SYMBOL_SAMPLES,
  USED_SUBCARRIERS,
} from './ofdm.ts';
import { MAX_DATA_SYMBOLS } from './rates.ts';
import { derotate } from './samples.ts';
import type { Synchronisation } from './synchroniser.ts';

/** SIGNAL and the longest DATA field. */
export const MAX_SYMBOLS = 1 + MAX_DATA_SYMBOLS;

/** Keeps the SNR finite, within ±100 dB, for a signal without noise. */
const MIN_POWER_RATIO = 1e-10;

/** One frame's subcarriers after synchronisation and the FFT: all that an equaliser needs. */
export class ReceivedGrid {
  /** A row for each of the two long training symbols. */
  readonly training = new Float64Array(2 * ROW_LENGTH);
  /** A row per symbol, SIGNAL first. */
  readonly symbols = new Float64Array(MAX_SYMBOLS * ROW_LENGTH);
  symbolCount = 0;
  /** The least-squares estimate from the training, H = (Y₁ + Y₂) / 2L, as a row. */
  readonly channel = new Float64Array(ROW_LENGTH);
  /** Per subcarrier: the mean of |Y₁ − Y₂|² / 2. */
  noisePower = 0;
  /** Per subcarrier: the mean of |H|², less the noise in it. */
  signalPower = 0;
  private readonly period = new Float64Array(2 * FFT_SIZE);

  /** Starts a new frame. */
  readTraining(samples: Float32Array, { windowStart, radiansPerSample }: Synchronisation): void {
    const { training, channel, period } = this;
    for (let row = 0; row < 2; row++) {
      derotate(samples, windowStart + row * FFT_SIZE, radiansPerSample, period);
      analyse(period, training, row * ROW_LENGTH);
    }
    let total = 0;
    let noise = 0;
    for (let i = 0; i < ROW_LENGTH; i++) {
      channel[i] = (LONG_TRAINING_SIGNS[i >> 1] * (training[i] + training[i + ROW_LENGTH])) / 2;
      total += channel[i] ** 2 / USED_SUBCARRIERS;
      noise += (training[i] - training[i + ROW_LENGTH]) ** 2 / (2 * USED_SUBCARRIERS);
    }
    this.noisePower = Math.max(noise, MIN_POWER_RATIO * total);
    this.signalPower = Math.max(total - noise / 2, MIN_POWER_RATIO * total);
    this.symbolCount = 0;
  }

  /** Appends the frame's next `count` symbols. */
  readSymbols(
    samples: Float32Array,
    { windowStart, radiansPerSample }: Synchronisation,
    count: number,
  ): void {
    const firstWindow = windowStart + 2 * FFT_SIZE + GUARD_SAMPLES;
    for (let i = 0; i < count; i++, this.symbolCount++) {
      derotate(samples, firstWindow + this.symbolCount * SYMBOL_SAMPLES, radiansPerSample, this.period);
      analyse(this.period, this.symbols, this.symbolCount * ROW_LENGTH);
    }
  }
}
