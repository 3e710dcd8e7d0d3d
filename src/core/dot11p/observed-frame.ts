import type { SoftSymbols } from '../estimation/lattice.ts';
import { TWO_PI } from '../math/units.ts';
import { encode } from './convolutional-code.ts';
import { type Header, SIGNAL_BITS, SIGNAL_RATE, writeSignalField } from './fields.ts';
import {
  DATA_COLUMNS,
  FFT_SIZE,
  LONG_TRAINING_ROW,
  PILOT_COLUMNS,
  pilotValue,
  ROW_LENGTH,
  SYMBOL_SAMPLES,
  USED_SUBCARRIERS,
} from './ofdm.ts';
import { mapSymbol } from './phy-transmitter.ts';
import { MAX_SYMBOLS, type ReceivedGrid } from './received-grid.ts';
import { energy, Repetition } from './samples.ts';

export const TRAINING_ROWS = 2;
/** The training and SIGNAL, which are known whole. */
export const KNOWN_ROWS = TRAINING_ROWS + 1;
const MAX_ROWS = TRAINING_ROWS + MAX_SYMBOLS;

/** Stands for the interference between symbols and subcarriers, which the training does not show. */
const MIN_NOISE_POWER = 5e-4;
/** The pilots' mean rotation is measured over these lags in symbols, each refining the one before. */
const ROTATION_LAGS = [1, 8];

/**
 * A frame as the estimator wants it: a row for each symbol from the long training on, of unit power, and with
 * the mean Doppler shift taken out, so that the Doppler support lies about 0.
 */
export class ObservedFrame {
  rows = 0;
  noisePower = 0;
  readonly received = new Float64Array(MAX_ROWS * ROW_LENGTH);
  /** w = d*·y where the symbol is known, and 0 elsewhere. */
  readonly observed = new Float64Array(MAX_ROWS * ROW_LENGTH);
  private readonly means = new Float64Array(MAX_ROWS * ROW_LENGTH);
  private readonly variances = new Float64Array(MAX_ROWS * USED_SUBCARRIERS);

  read(grid: ReceivedGrid, header: Header): void {
    const { received } = this;
    this.rows = TRAINING_ROWS + grid.symbolCount;
    received.set(grid.training);
    received.set(grid.symbols.subarray(0, grid.symbolCount * ROW_LENGTH), grid.training.length);
    const points = this.rows * USED_SUBCARRIERS;
    const total = energy(received, 0, points) / points;
    const power = Math.max(total - grid.noisePower, total / 4);
    this.noisePower = Math.max(MIN_NOISE_POWER, grid.noisePower / power);
    this.writeKnownSymbols(header);
    this.turn(0, 1 / Math.sqrt(power));
    for (const lag of ROTATION_LAGS) if (2 * lag < this.rows) this.turn(this.rotation(lag), 1);
  }

  /** What is known of these rows. It is a view, so a decoder can write to it. */
  symbols(firstRow: number, endRow: number): SoftSymbols {
    return {
      means: this.means.subarray(firstRow * ROW_LENGTH, endRow * ROW_LENGTH),
      variances: this.variances.subarray(firstRow * USED_SUBCARRIERS, endRow * USED_SUBCARRIERS),
    };
  }

  forgetData(row: number): void {
    const { means, variances } = this.symbols(row, row + 1);
    for (const column of DATA_COLUMNS) {
      means.fill(0, 2 * column, 2 * column + 2);
      variances[column] = 1;
    }
  }

  private writeKnownSymbols(header: Header): void {
    const { means, variances } = this.symbols(0, this.rows);
    means.fill(0);
    variances.fill(1).fill(0, 0, KNOWN_ROWS * USED_SUBCARRIERS);
    for (let row = 0; row < TRAINING_ROWS; row++) means.set(LONG_TRAINING_ROW, row * ROW_LENGTH);
    const coded = new Uint8Array(2 * SIGNAL_BITS);
    encode(writeSignalField(header, new Uint8Array(SIGNAL_BITS)), coded);
    mapSymbol(coded, 0, SIGNAL_RATE, 0, this.symbols(TRAINING_ROWS, KNOWN_ROWS).means);
    for (let row = KNOWN_ROWS; row < this.rows; row++) {
      PILOT_COLUMNS.forEach((column, pilot) => {
        means[row * ROW_LENGTH + 2 * column] = pilotValue(row - TRAINING_ROWS, pilot);
        variances[row * USED_SUBCARRIERS + column] = 0;
      });
    }
  }

  /** In cycles per symbol. */
  private rotation(lag: number): number {
    const end = (this.rows - lag) * USED_SUBCARRIERS;
    const first = TRAINING_ROWS * USED_SUBCARRIERS;
    return (
      new Repetition().accumulate(this.observed, first, end, lag * USED_SUBCARRIERS).angle / (TWO_PI * lag)
    );
  }

  /** Takes a rotation out of every row, and scales it. */
  private turn(cyclesPerSymbol: number, gain: number): void {
    const { received, observed, means } = this;
    for (let row = 0; row < this.rows; row++) {
      // The two training symbols have no guard between them.
      const angle = -TWO_PI * cyclesPerSymbol * (row === 0 ? 1 - FFT_SIZE / SYMBOL_SAMPLES : row);
      const [cos, sin] = [gain * Math.cos(angle), gain * Math.sin(angle)];
      for (let at = row * ROW_LENGTH; at < (row + 1) * ROW_LENGTH; at += 2) {
        const re = received[at];
        received[at] = re * cos - received[at + 1] * sin;
        received[at + 1] = re * sin + received[at + 1] * cos;
        // All known symbols are real.
        observed[at] = means[at] * received[at];
        observed[at + 1] = means[at] * received[at + 1];
      }
    }
  }
}
