import type { Estimate } from '../../api/estimate.ts';
import { powerToDb } from '../../core/math/units.ts';

/** Standard deviations to each side of a 95 % interval. */
const Z = 1.96;
/** Keeps the level of an error of 0 finite. */
const FLOOR_POWER = 1e-20;

/** Count, sum and sum of squares, by name. */
export type Cells = Map<string, [number, number, number]>;

/** All that a study keeps of its frames. */
export class Tally {
  readonly cells: Cells = new Map();

  add(key: string, value: number): void {
    this.accumulate(key, 1, value, value * value);
  }

  /** Lets `gainDb` use that both errors come from one frame. */
  addPair(baseline: string, baselineValue: number, better: string, betterValue: number): void {
    this.add(`${baseline} × ${better}`, baselineValue * betterValue);
  }

  merge(cells: Cells): void {
    for (const [key, cell] of cells) this.accumulate(key, ...cell);
  }

  count(key: string): number {
    return this.cells.get(key)?.[0] ?? 0;
  }

  /** NaN without values. */
  mean(key: string): number {
    return (this.cells.get(key)?.[1] ?? NaN) / this.count(key);
  }

  /** The mean of powers, in dB. */
  levelDb(key: string): Estimate {
    if (this.count(key) === 0) return { value: null };
    return around(
      powerToDb(Math.max(FLOOR_POWER, this.mean(key))),
      this.relativeVariance(key),
      this.count(key),
    );
  }

  /** The ratio of two means, in dB. */
  gainDb(baseline: string, better: string): Estimate {
    const [first, second] = [this.mean(baseline), this.mean(better)];
    if (!(first > 0 && second > 0)) return { value: null };
    const covariance = this.mean(`${baseline} × ${better}`) / (first * second) - 1;
    const variance = this.relativeVariance(baseline) + this.relativeVariance(better) - 2 * covariance;
    return around(powerToDb(first / second), variance, this.count(better));
  }

  /** The mean of shares, with Wilson's interval. A frame counts as one trial, since its packets fade together. */
  rate(key: string): Estimate {
    const value = this.mean(key);
    const weight = (Z * Z) / this.count(key);
    const middle = (value + weight / 2) / (1 + weight);
    const half = Math.sqrt(weight * (value * (1 - value) + weight / 4)) / (1 + weight);
    return { value, low: value === 0 ? 0 : middle - half, high: value === 1 ? 1 : middle + half };
  }

  private relativeVariance(key: string): number {
    const [count, sum, squares] = this.cells.get(key) ?? [0, 0, 0];
    return (count * squares) / (sum * sum) - 1;
  }

  private accumulate(key: string, count: number, sum: number, squares: number): void {
    const cell = this.cells.get(key);
    if (!cell) return void this.cells.set(key, [count, sum, squares]);
    cell[0] += count;
    cell[1] += sum;
    cell[2] += squares;
  }
}

/** A small relative error ε moves a level by 10·ε/ln 10 dB. */
function around(value: number, relativeVariance: number, count: number): Estimate {
  if (count < 2 || Number.isNaN(relativeVariance)) return { value };
  const half = (10 / Math.LN10) * Z * Math.sqrt(Math.max(0, relativeVariance) / (count - 1));
  return { value, low: value - half, high: value + half };
}
