import Flatbush from 'flatbush';
import type { Point } from '../../scenario/scene-schema.ts';
import { type DriveFrame, metresBetween, travelledM } from './drive.ts';
import { meanWithInterval } from './interval.ts';

export interface CompareSettings {
  /** Positions in a mean of the RSSI. */
  rssiWindow: number;
  /** Positions in a PER. */
  perWindow: number;
  /** A lab position with no field position this near is left out. */
  maxPairM: number;
}

/** What one side received round a position. NaN where it has nothing. */
export interface Local {
  rssiDbm: number;
  /** Half the width of the mean's 95 % interval. */
  halfDb: number;
  per: number;
}

export interface Station {
  travelledM: number;
  at: Point;
  /** The length of the way that it stands for. */
  weightM: number;
  lab: Local;
  field: Local;
}

/** Lab less field. */
export interface Difference {
  bias: number;
  rms: number;
}

/** Windows overlap, and this many begin within the length of one. */
const STATIONS_PER_WINDOW = 6;

/** For each lab position v, the field position g = argmin ‖v − u‖, and its distance. */
export function pairNearest(
  lab: readonly DriveFrame[],
  field: readonly DriveFrame[],
): { index: number; distanceM: number }[] {
  const tree = new Flatbush(field.length);
  for (const { at } of field) tree.add(at[0], at[1], at[0], at[1]);
  tree.finish();
  let last: { at: Point; index: number; distanceM: number } | undefined;
  return lab.map(({ at }) => {
    // A standing vehicle asks again and again, among thousands of equal answers.
    if (last && metresBetween(last.at, at) === 0) return last;
    const [index] = tree.neighbors(at[0], at[1], 1);
    return (last = { at, index, distanceM: metresBetween(at, field[index].at) });
  });
}

/** `frames` has an entry for each lab position. A field frame that is paired twice counts once. */
function localOf(frames: (DriveFrame | undefined)[], middle: number, settings: CompareSettings): Local {
  if (!frames[middle]) return { rssiDbm: NaN, halfDb: NaN, per: NaN };
  const around = (count: number): DriveFrame[] => {
    const from = Math.max(0, Math.min(middle - (count >> 1), frames.length - count));
    return [...new Set(frames.slice(from, from + count))].filter((frame) => frame !== undefined);
  };
  const levels = around(settings.rssiWindow).map(({ rssiDbm }) => rssiDbm);
  const { mean, half } = meanWithInterval(levels.filter(Number.isFinite));
  const sent = around(settings.perWindow);
  return { rssiDbm: mean, halfDb: half, per: sent.filter(({ received }) => !received).length / sent.length };
}

/** Each metre of the way counts alike, so a wait at a light does not outweigh the drive. */
export function differenceOf(stations: readonly Station[], key: 'rssiDbm' | 'per'): Difference {
  const both = stations.filter(({ lab, field }) => Number.isFinite(lab[key] - field[key]));
  const moves = both.some(({ weightM }) => weightM > 0);
  let [weights, sum, squares] = [0, 0, 0];
  for (const { lab, field, weightM } of both) {
    const [weight, difference] = [moves ? weightM : 1, lab[key] - field[key]];
    weights += weight;
    sum += weight * difference;
    squares += weight * difference ** 2;
  }
  return { bias: sum / weights, rms: Math.sqrt(squares / weights) };
}

export interface Paired {
  stations: Station[];
  /** From each lab position to its nearest field position, sorted. */
  distancesM: Float64Array;
  /** The lab positions that found a partner, and the field positions that are one. */
  paired: number;
  partners: number;
}

/** Both drives against the lab's travelled distance. Neither may be empty. */
export function compareDrives(lab: DriveFrame[], field: DriveFrame[], settings: CompareSettings): Paired {
  const pairs = pairNearest(lab, field);
  const partners = pairs.map(({ index, distanceM }) =>
    distanceM <= settings.maxPairM ? field[index] : undefined,
  );
  const way = travelledM(lab);
  const stride = Math.ceil(settings.rssiWindow / STATIONS_PER_WINDOW);
  const stations: Station[] = [];
  for (let i = 0; i < lab.length; i += stride) {
    stations.push({
      travelledM: way[i],
      at: lab[i].at,
      weightM: way[Math.min(i + stride, lab.length - 1)] - way[i],
      lab: localOf(lab, i, settings),
      field: localOf(partners, i, settings),
    });
  }
  return {
    stations,
    distancesM: Float64Array.from(pairs, ({ distanceM }) => distanceM).sort(),
    paired: partners.filter(Boolean).length,
    partners: new Set(partners.filter(Boolean)).size,
  };
}
