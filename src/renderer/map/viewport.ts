import type { Point, Scene } from '../../api/scenario-ref.ts';
import type { Size } from '../components/size.ts';

const SCALES = { min: 1e-3, max: 200 };
const LEAST_SPAN_M = 120;
const MARGIN = 1.15;

/** The scene's point in the middle of the map, and pixels per metre. */
export interface Camera {
  x: number;
  y: number;
  scale: number;
}

export interface Viewport extends Camera, Size {}

export const toScreen = (view: Viewport, [x, y]: readonly number[]): Point => [
  view.width / 2 + (x - view.x) * view.scale,
  view.height / 2 - (y - view.y) * view.scale,
];

export const toScene = (view: Viewport, [left, top]: Point): Point => [
  view.x + (left - view.width / 2) / view.scale,
  view.y - (top - view.height / 2) / view.scale,
];

/** Keeps the scene's point under `pixel` where it is. */
export function zoomed(view: Viewport, factor: number, pixel: Point): Camera {
  const scale = Math.min(SCALES.max, Math.max(SCALES.min, view.scale * factor));
  const [x, y] = toScene(view, pixel);
  return { scale, x: x + ((view.x - x) * view.scale) / scale, y: y + ((view.y - y) * view.scale) / scale };
}

export function fitted(points: Iterable<readonly number[]>, { width, height }: Size): Camera {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [west, south, east, north] = [
      Math.min(west, x),
      Math.min(south, y),
      Math.max(east, x),
      Math.max(north, y),
    ];
  }
  if (west > east) [west, south, east, north] = [0, 0, 0, 0];
  const spanOf = (length: number): number => Math.max(LEAST_SPAN_M, MARGIN * length);
  const scale = Math.min(width / spanOf(east - west), height / spanOf(north - south));
  return { x: (west + east) / 2, y: (south + north) / 2, scale: Math.max(SCALES.min, scale) };
}

/** Where the action is: the vehicles' ways or, without any, the scenery. */
export function pointsOfInterest({ vehicles, buildings, vegetation, roads }: Scene): Point[] {
  const ways = vehicles.flatMap(({ waypoints }) => waypoints.map(([, x, y]): Point => [x, y]));
  if (ways.length > 1) return ways;
  return [
    ...[...buildings, ...vegetation].flatMap(({ outline }) => outline),
    ...roads.flatMap((road) => road.centerline),
  ];
}
