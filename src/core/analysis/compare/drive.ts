import type { Point } from '../../scenario/scene-schema.ts';

/** A frame that was sent during a drive, in the lab or in the field. */
export interface DriveFrame {
  timeS: number;
  /** Of the end that drives, in the scene's metres. */
  at: Point;
  /** Of the other end, where that is known. */
  peer?: Point;
  received: boolean;
  /** NaN for a lost frame, and for one without a level. */
  rssiDbm: number;
}

export const metresBetween = (a: Point, b: Point): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** The length of the way up to each frame. */
export function travelledM(frames: readonly Pick<DriveFrame, 'at'>[]): Float64Array {
  const lengths = new Float64Array(frames.length);
  for (let i = 1; i < frames.length; i++)
    lengths[i] = lengths[i - 1] + metresBetween(frames[i - 1].at, frames[i].at);
  return lengths;
}

/** At most `most` items, evenly spread from the first to the last. */
export function spread<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}
