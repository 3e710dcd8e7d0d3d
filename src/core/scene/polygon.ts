import { clamp } from '../math/units.ts';
import type { Point } from '../scenario/scene-schema.ts';

export type Bounds = [minX: number, minY: number, maxX: number, maxY: number];

/** Positive for a counter-clockwise ring. */
export function signedArea(ring: readonly Point[]): number {
  // Relative to a corner, so that UTM-sized coordinates keep their precision.
  const [x0, y0] = ring[0];
  let twice = 0;
  for (let i = 2; i < ring.length; i++) {
    twice += (ring[i - 1][0] - x0) * (ring[i][1] - y0) - (ring[i][0] - x0) * (ring[i - 1][1] - y0);
  }
  return twice / 2;
}

export function ringContains(ring: readonly Point[], x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
    const a = ring[j];
    const b = ring[i];
    if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

export function boundsOf(points: Iterable<Point>, marginM = 0): Bounds {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    bounds[0] = Math.min(bounds[0], x - marginM);
    bounds[1] = Math.min(bounds[1], y - marginM);
    bounds[2] = Math.max(bounds[2], x + marginM);
    bounds[3] = Math.max(bounds[3], y + marginM);
  }
  return bounds;
}

/** The ring without repeated corners, turning the given way. Empty if it has no area. */
export function orientedRing(ring: readonly Point[], counterClockwise: boolean): Point[] {
  const corners = ring.filter(([x, y], i) => {
    const next = ring[(i + 1) % ring.length];
    return x !== next[0] || y !== next[1];
  });
  const area = corners.length < 3 ? 0 : signedArea(corners);
  if (area === 0) return [];
  return area > 0 === counterClockwise ? corners : corners.reverse();
}

/** From a point to the nearest one of the segment from a to b. */
export function distanceToSegmentM([x, y]: Point, [ax, ay]: Point, [bx, by]: Point): number {
  const [dx, dy] = [bx - ax, by - ay];
  const share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
  return Math.hypot(ax + share * dx - x, ay + share * dy - y);
}

export function octagon([x, y]: Point, radiusM: number): Point[] {
  return Array.from({ length: 8 }, (_, i) => {
    const angle = ((i + 0.5) * Math.PI) / 4;
    return [x + radiusM * Math.cos(angle), y + radiusM * Math.sin(angle)];
  });
}
