import type { Axis } from './plot.ts';

export const HEATMAP_BACKGROUND = '#1b0b2b';
export type Bounded = Axis & { min: number; max: number };

/** Values on a grid. `columns` go from left to right and each from the bottom up; null is left blank. */
export interface Heatmap {
  title: string;
  x: Bounded;
  y: Bounded;
  level: Bounded;
  columns: ((number | null)[] | undefined)[];
  /** Where the columns begin and end, if not at the ends of the x axis. */
  extent?: [number, number];
}

/** Points along viridis, which rises evenly in lightness and suits any colour vision. */
export const RAMP = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

export function colorAt(share: number): number[] {
  const position = Math.min(0.9999, Math.max(0, share)) * (RAMP.length - 1);
  const [from, to] = RAMP.slice(Math.floor(position));
  return from.map((part, i) => part + (to[i] - part) * (position % 1));
}

export const shareOf = ({ min, max }: Bounded, value: number): number => (value - min) / (max - min);
