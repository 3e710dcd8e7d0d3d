import { clamp, TWO_PI } from '../math/units.ts';
import { FFT_SIZE, PILOT_COLUMNS, pilotValue, ROW_LENGTH, SUBCARRIERS, SYMBOL_SAMPLES } from './ofdm.ts';
import { MAX_SYMBOLS, type ReceivedGrid } from './received-grid.ts';
import { Repetition } from './samples.ts';

const PILOTS = PILOT_COLUMNS.length;
const PILOT_SUBCARRIERS = PILOT_COLUMNS.map((column) => SUBCARRIERS[column]);
/** The slope that a typical clock offset, 20 ppm, adds with each symbol. */
const TYPICAL_DRIFT = (20e-6 * TWO_PI * SYMBOL_SAMPLES) / FFT_SIZE;
/** From the middle of the long training to the middle of SIGNAL's FFT window. */
const SIGNAL_AGE_SYMBOLS = 1.4;
/** Pilots are averaged until they reach this SNR, which leaves 1.3° of phase noise. */
const WANTED_PILOT_SNR = 1000;
const MAX_NEIGHBOURS = 4;

/**
 * Follows how the channel has turned since the training: subcarrier k of symbol m by
 * phase[m] + k·slope(m). The first term is carrier offset and Doppler, the second the sample clock's drift.
 */
export class PilotTracker {
  readonly phases = new Float64Array(MAX_SYMBOLS);
  private drift = 0;
  private readonly pilots = new Float64Array(2 * PILOTS);
  /** Per symbol, the sum of the pilots. */
  private readonly sums = new Float64Array(2 * MAX_SYMBOLS);
  private readonly repetition = new Repetition();

  track(grid: ReceivedGrid): void {
    let power = 0;
    let firstMoment = 0;
    let secondMoment = 0;
    for (let pilot = 0; pilot < PILOTS; pilot++) {
      const at = 2 * PILOT_COLUMNS[pilot];
      const weight = grid.channel[at] ** 2 + grid.channel[at + 1] ** 2;
      power += weight;
      firstMoment += weight * PILOT_SUBCARRIERS[pilot];
      secondMoment += weight * PILOT_SUBCARRIERS[pilot] ** 2;
    }
    this.fitDrift(grid, secondMoment - firstMoment ** 2 / power);
    for (let symbol = 0; symbol < grid.symbolCount; symbol++) this.readPilots(grid, symbol);
    const neighbours = Math.round(((WANTED_PILOT_SNR * grid.noisePower) / power - 1) / 2);
    this.smoothPhases(grid.symbolCount, clamp(neighbours, 0, MAX_NEIGHBOURS));
  }

  /** Radians per subcarrier. */
  slope(symbol: number): number {
    return this.drift * (symbol + SIGNAL_AGE_SYMBOLS);
  }

  /** Y·H*·p for each pilot, with the slope removed. */
  private readPilots({ symbols, channel }: ReceivedGrid, symbol: number): void {
    const { pilots, sums } = this;
    const slope = this.slope(symbol);
    sums[2 * symbol] = sums[2 * symbol + 1] = 0;
    for (let pilot = 0; pilot < PILOTS; pilot++) {
      const column = 2 * PILOT_COLUMNS[pilot];
      const at = symbol * ROW_LENGTH + column;
      const re = symbols[at] * channel[column] + symbols[at + 1] * channel[column + 1];
      const im = symbols[at + 1] * channel[column] - symbols[at] * channel[column + 1];
      const cos = pilotValue(symbol, pilot) * Math.cos(slope * PILOT_SUBCARRIERS[pilot]);
      const sin = pilotValue(symbol, pilot) * Math.sin(slope * PILOT_SUBCARRIERS[pilot]);
      sums[2 * symbol] += pilots[2 * pilot] = re * cos + im * sin;
      sums[2 * symbol + 1] += pilots[2 * pilot + 1] = im * cos - re * sin;
    }
  }

  /**
   * A ridge regression of the measured slope on time, updated at each symbol so that the phases never wrap.
   * Its intercept is the training's error on the pilots, and is discarded. `spread` is Σ |H|²·(k − k̄)².
   */
  private fitDrift(grid: ReceivedGrid, spread: number): void {
    const { pilots, sums } = this;
    this.drift = 0;
    if (!(spread > 0)) return;
    const ridge = grid.noisePower / (2 * spread * TYPICAL_DRIFT ** 2);
    let slopeSum = 0;
    let productSum = 0;
    for (let symbol = 0; symbol < grid.symbolCount; symbol++) {
      this.readPilots(grid, symbol);
      const re = sums[2 * symbol];
      const im = sums[2 * symbol + 1];
      let tilt = 0;
      for (let pilot = 0; pilot < PILOTS; pilot++) {
        tilt += PILOT_SUBCARRIERS[pilot] * (pilots[2 * pilot + 1] * re - pilots[2 * pilot] * im);
      }
      const slope = this.slope(symbol) + (tilt === 0 ? 0 : tilt / (Math.sqrt(re * re + im * im) * spread));
      slopeSum += slope;
      productSum += slope * symbol;
      const count = symbol + 1;
      this.drift = (productSum - (slopeSum * symbol) / 2) / ((count * (count * count - 1)) / 12 + ridge);
    }
  }

  /** Averages each symbol with its neighbours, once the frame's mean rotation is taken out of them. */
  private smoothPhases(count: number, neighbours: number): void {
    const { sums, phases } = this;
    const rotation = this.repetition.clear().accumulate(sums, 0, count - 1, 1).angle;
    for (let symbol = 0; symbol < count; symbol++) {
      const cos = Math.cos(rotation * symbol);
      const sin = Math.sin(rotation * symbol);
      const re = sums[2 * symbol];
      sums[2 * symbol] = re * cos + sums[2 * symbol + 1] * sin;
      sums[2 * symbol + 1] = sums[2 * symbol + 1] * cos - re * sin;
    }
    for (let symbol = 0; symbol < count; symbol++) {
      let re = 0;
      let im = 0;
      for (let i = Math.max(0, symbol - neighbours); i <= Math.min(count - 1, symbol + neighbours); i++) {
        re += sums[2 * i];
        im += sums[2 * i + 1];
      }
      phases[symbol] = rotation * symbol + Math.atan2(im, re);
    }
  }
}
