import type { Point } from '../../core/scenario/scene-schema.ts';
import type { Anchor, PoseFrame } from '../../core/tracking/pose-frame.ts';
import { isLonLat, projector, type Transform } from '../frame.ts';

const ANCHOR_SPACING_M = 100;

/** Two points beside a vehicle. */
export const anchorPoints = ({ x, y }: { x: number; y: number }): [Point, Point] => [
  [x, y],
  [x + ANCHOR_SPACING_M, y],
];

/** Undefined where the projection is not supported, or does not cover the place. */
export function anchorsOf(
  projection: string,
  near: { x: number; y: number },
  toProjected: Transform = (point) => point,
): PoseFrame['anchors'] {
  try {
    const { toLonLat } = projector({ projection, offsetM: [0, 0] });
    const [a, b] = anchorPoints(near).map((point): Anchor => ({
      point,
      lonLat: toLonLat(toProjected(point)),
    }));
    return isLonLat(a.lonLat) && isLonLat(b.lonLat) ? [a, b] : undefined;
  } catch {
    return undefined;
  }
}
