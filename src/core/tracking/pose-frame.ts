// What every pose feed gives: metres, seconds, and radians counter-clockwise from the x axis.
import type { Point } from '../scenario/scene-schema.ts';

/** An upright box. `x` and `y` are its centre. */
export interface FedBox {
  id: string;
  x: number;
  y: number;
  headingRad: number;
  lengthM: number;
  widthM: number;
  heightM: number;
}

/** Rates are those of the centre, in the world's axes. What is left out is derived from the poses. */
export interface FedVehicle extends FedBox {
  name?: string;
  velocityMps?: Point;
  accelerationMps2?: Point;
  turnRateRadPerS?: number;
}

export const SCENERY_KINDS = ['building', 'vegetation', 'tree', 'sign', 'lamp', 'signal'] as const;

export interface FedScenery extends FedBox {
  kind: (typeof SCENERY_KINDS)[number];
  /** In the box's own axes, where it is no rectangle. */
  outline?: Point[];
}

/** A point of the feed, and its place on Earth. */
export interface Anchor {
  point: Point;
  lonLat: Point;
}

/** Frames with the same time are parts of one. */
export interface PoseFrame {
  /** On the simulator's clock. */
  timeS: number;
  vehicles: FedVehicle[];
  scenery?: FedScenery[];
  /** Two points near the traffic, where the feed is tied to the Earth. */
  anchors?: [Anchor, Anchor];
}

/** For a vehicle whose feed gives no size. */
export const DEFAULT_SIZE = { lengthM: 4.6, widthM: 1.85, heightM: 1.5 };

export const withSize = (vehicle: FedVehicle): FedVehicle => ({
  ...vehicle,
  lengthM: vehicle.lengthM || DEFAULT_SIZE.lengthM,
  widthM: vehicle.widthM || DEFAULT_SIZE.widthM,
  heightM: vehicle.heightM || DEFAULT_SIZE.heightM,
});

export function rotated([x, y]: Readonly<Point>, angleRad: number): Point {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  return [x * cos - y * sin, x * sin + y * cos];
}

/** The vehicle that a binding means. An id goes before a name. */
export const findVehicle = (vehicles: readonly FedVehicle[], key: string): FedVehicle | undefined =>
  vehicles.find(({ id }) => id === key) ?? vehicles.find(({ name }) => name === key);

/**
 * Moves a vehicle's reference point by r, given in the world's axes, as a rigid body:
 * v′ = v + ω × r and a′ = a − ω²·r.
 */
export function movedBy(vehicle: FedVehicle, [dx, dy]: Point): FedVehicle {
  const { x, y, velocityMps: v, accelerationMps2: a, turnRateRadPerS: turn } = vehicle;
  const moved = { ...vehicle, x: x + dx, y: y + dy };
  if (dx === 0 && dy === 0) return moved;
  // Without the turn rate, the new point's motion can only be had from its positions.
  if (turn === undefined) return { ...moved, velocityMps: undefined, accelerationMps2: undefined };
  moved.velocityMps = v && [v[0] - turn * dy, v[1] + turn * dx];
  moved.accelerationMps2 = a && [a[0] - turn * turn * dx, a[1] - turn * turn * dy];
  return moved;
}

const within = (most: number, ...values: number[]): boolean => values.every((v) => Math.abs(v) <= most);

/** False for what is not a number, or beyond what a scenario can hold. */
export function isPlausible(box: FedVehicle | FedScenery): boolean {
  const { x, y, headingRad, lengthM, widthM, heightM } = box;
  if (!within(1e7, x, y, headingRad) || !(Math.min(lengthM, widthM, heightM) >= 0)) return false;
  if ('kind' in box)
    return (
      [[lengthM, widthM], ...(box.outline ?? [])].every((pair) => within(1e4, ...pair)) && heightM <= 1000
    );
  const rates = [...(box.velocityMps ?? []), ...(box.accelerationMps2 ?? []), box.turnRateRadPerS ?? 0];
  return within(1000, lengthM, ...rates) && within(20, widthM, heightM);
}

/** Where a decoder puts what it finds. It goes on after a fault. */
export interface FrameSink {
  frame(frame: PoseFrame): void;
  /** What was skipped. */
  fault(cause: string): void;
}
