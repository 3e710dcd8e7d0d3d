// Finds the correction that removes a line from readings of its power alone, so that any meter will do.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { clamp, dbToAmplitude, dbToPower, TWO_PI } from '../math/units.ts';
import { type Correction, isOffset, type Line, MAX_CORRECTION } from './corrections.ts';
import { TONE_AMPLITUDE } from './line-plan.ts';

export interface Trial {
  at: Correction;
  dbc: number;
}

/** Three probes round the best setting so far, then the minimum of the fit. */
export const ROUND_READINGS = 4;
/** The least is a dozen steps of the balance register. */
const PROBE_RADIUS = { least: 1e-4, most: 0.1 };
const MAX_CONDITION = 1e6;
/** A round that gains less has met the noise. */
const MIN_GAIN_DB = 6;

export const bestOf = <Item extends Trial>(trials: readonly Item[]): Item =>
  trials.reduce((best, trial) => (trial.dbc < best.dbc ? trial : best));

/**
 * Fits P(c) = k·|c − c0|² + floor, which is linear in k, k·c0 and a constant, and returns c0.
 * A meter errs by a share of what it reads, so each reading is weighted by 1/P. That also lets near readings
 * overrule far ones, where the bowl is not quite round. Undefined if the trials fix no minimum.
 */
export function fitNull(trials: readonly Trial[]): Correction | undefined {
  if (trials.length < ROUND_READINGS) return undefined;
  const origin = bestOf(trials).at;
  const powers = trials.map(({ dbc }) => dbToPower(dbc));
  // A reading that noise has nearly cancelled must not count for more than its neighbours.
  const least = [...powers].sort((a, b) => a - b)[2];
  const terms = new Matrix(
    trials.map(({ at }, i) => {
      const [x, y] = [at.re - origin.re, at.im - origin.im];
      return [x * x + y * y, x, y, 1].map((term) => term / (powers[i] + least));
    }),
  );
  const norms = terms.to2DArray()[0].map((_, column) => Math.hypot(...terms.getColumn(column)));
  if (norms.includes(0)) return undefined;
  const svd = new SingularValueDecomposition(terms.divRowVector(norms));
  if (!(svd.condition < MAX_CONDITION)) return undefined;
  const solution = svd.solve(Matrix.columnVector(powers.map((power) => power / (power + least))));
  const [k, x, y] = solution.getColumn(0).map((value, column) => value / norms[column]);
  return k > 0 ? { re: origin.re - x / (2 * k), im: origin.im - y / (2 * k) } : undefined;
}

function probe(line: Line, { at, dbc }: Trial, index: number): Correction {
  // An offset that is wrong by e leaves e/amplitude of the tone, and a balance e/2.
  const error = dbToAmplitude(dbc) * (isOffset(line) ? TONE_AMPLITUDE : 2);
  const radius = clamp(2 * error, PROBE_RADIUS.least, PROBE_RADIUS.most);
  const angle = (TWO_PI * index) / 3;
  return { re: at.re + radius * Math.cos(angle), im: at.im + radius * Math.sin(angle) };
}

/** The setting to read next, after at least one trial. The trials need not have followed earlier advice. */
export function nextSetting(line: Line, trials: readonly Trial[]): Correction {
  const index = (trials.length - 1) % ROUND_READINGS;
  const anchor = bestOf(trials.slice(0, trials.length - index));
  const { re, im } = (index === ROUND_READINGS - 1 && fitNull(trials)) || probe(line, anchor, index % 3);
  const tidy = (value: number): number =>
    Number(clamp(value, -MAX_CORRECTION, MAX_CORRECTION).toFixed(6)) + 0;
  return { re: tidy(re), im: tidy(im) };
}

/** The first trial, and the minimum that ended each round. */
const centresOf = (trials: readonly Trial[]): Trial[] => trials.filter((_, i) => i % ROUND_READINGS === 0);

/** Whether the last two rounds have brought nothing, or the last has ended in the noise. */
export function isSettled(trials: readonly Trial[], floorDbc = -Infinity): boolean {
  const centres = centresOf(trials);
  if (centres.length < 3) return false;
  const recent = centres.slice(-2);
  const stalled = bestOf(recent).dbc > bestOf(centres.slice(0, -2)).dbc - MIN_GAIN_DB;
  return stalled || recent[1].dbc < floorDbc + MIN_GAIN_DB;
}

/** The last fit knows most. It gives way only to an earlier one that read lower than luck with noise explains. */
export function outcomeOf(trials: readonly Trial[], floorDbc = -Infinity): Trial {
  const centres = centresOf(trials);
  const [last, best] = [centres[centres.length - 1], bestOf(centres)];
  return last.dbc <= Math.max(best.dbc, floorDbc) + MIN_GAIN_DB ? last : best;
}
