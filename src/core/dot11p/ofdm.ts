import { Fft } from '../math/fft.ts';
import { scramble, SCRAMBLER_PERIOD } from './scrambler.ts';

/** One sample per FFT point. Lengths in this folder count samples at this rate. */
export const BASEBAND_RATE_HZ = 10e6;
export const FFT_SIZE = 64;
export const GUARD_SAMPLES = 16;
export const SYMBOL_SAMPLES = GUARD_SAMPLES + FFT_SIZE;
export const SHORT_PERIOD_SAMPLES = 16;
/** The length of each of the two training fields. */
export const TRAINING_SAMPLES = 160;
export const LONG_GUARD_SAMPLES = 32;
export const PREAMBLE_SAMPLES = 2 * TRAINING_SAMPLES;

export const USED_SUBCARRIERS = 52;
export const DATA_SUBCARRIERS = 48;

/** A "row" is the I,Q values of one symbol's used subcarriers, a column each: −26 … −1, 1 … 26. */
export const SUBCARRIERS = Int32Array.from({ length: USED_SUBCARRIERS }, (_, i) =>
  i < 26 ? i - 26 : i - 25,
);
export const ROW_LENGTH = 2 * USED_SUBCARRIERS;

export const PILOT_COLUMNS = Int32Array.from([-21, -7, 7, 21], (k) => SUBCARRIERS.indexOf(k));
export const DATA_COLUMNS = Int32Array.from(SUBCARRIERS.keys()).filter((i) => !PILOT_COLUMNS.includes(i));

const signs = (text: string): Int32Array => Int32Array.from(text, (sign) => (sign === '+' ? 1 : -1));

const PILOT_SIGNS = signs('+++-');
const pilotFlips = new Uint8Array(SCRAMBLER_PERIOD);
scramble(pilotFlips, 0x7f);

/** The value, ±1, of one of the four pilots. SIGNAL is symbol 0. */
export const pilotValue = (symbol: number, pilot: number): number =>
  PILOT_SIGNS[pilot] * (1 - 2 * pilotFlips[symbol % SCRAMBLER_PERIOD]);

/** The long training symbol, by column. */
export const LONG_TRAINING_SIGNS = signs('++--++-+-++++++--++-+-++++' + '+--++-+-+-----++--+-+-++++');

export const LONG_TRAINING_ROW = new Float64Array(ROW_LENGTH);
LONG_TRAINING_SIGNS.forEach((sign, column) => (LONG_TRAINING_ROW[2 * column] = sign));

/** Every fourth subcarrier carries ±√(13/6)·(1 + j). */
export const SHORT_TRAINING_ROW = new Float64Array(ROW_LENGTH);
SUBCARRIERS.filter((k) => k % 4 === 0).forEach((k, i) => {
  const at = 2 * SUBCARRIERS.indexOf(k);
  SHORT_TRAINING_ROW.fill(signs('+-+--+--++++')[i] * Math.sqrt(13 / 6), at, at + 2);
});

/** Where each column's I value lies in an FFT buffer. */
export const BIN_OFFSETS = SUBCARRIERS.map((k) => 2 * (k & (FFT_SIZE - 1)));

const fft = new Fft(FFT_SIZE);

/** Writes one period, 64 samples, of the symbol that `row` describes. */
export function synthesise(row: Float64Array, period: Float64Array): Float64Array {
  period.fill(0);
  for (let column = 0; column < USED_SUBCARRIERS; column++) {
    period[BIN_OFFSETS[column]] = row[2 * column];
    period[BIN_OFFSETS[column] + 1] = row[2 * column + 1];
  }
  fft.inverse(period);
  return period;
}

/** The inverse of `synthesise`: writes a row to `rows` from `at` on, and overwrites `period`. */
export function analyse(period: Float64Array, rows: Float64Array, at: number): void {
  fft.forward(period);
  for (let column = 0; column < USED_SUBCARRIERS; column++) {
    rows[at + 2 * column] = period[BIN_OFFSETS[column]];
    rows[at + 2 * column + 1] = period[BIN_OFFSETS[column] + 1];
  }
}

export const SHORT_TRAINING_PERIOD = synthesise(SHORT_TRAINING_ROW, new Float64Array(2 * FFT_SIZE));
export const LONG_TRAINING_PERIOD = synthesise(LONG_TRAINING_ROW, new Float64Array(2 * FFT_SIZE));
