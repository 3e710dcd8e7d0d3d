import type { Point } from '../scenario/scene-schema.ts';
import { wrapRad } from './course.ts';
import type { FedVehicle } from './pose-frame.ts';

/** More than tyres give: what differences of rounded positions show beyond it is noise. */
const MAX_DERIVED_MPS2 = 15;
const MAX_DERIVED_MPS = 150;
/** A stated velocity that the positions contradict by this much, twice in a row, is not believed. */
const DISBELIEF_MPS = 1;

/** A pose with all its rates, on the simulator's clock. */
export interface Kinematics {
  timeS: number;
  vehicle: FedVehicle;
  /** Undefined for a first pose that states none. */
  velocityMps: Point | undefined;
  accelerationMps2: Point;
  turnRateRadPerS: number;
  /** The mean velocity since the pose before, and the time for which it stands. */
  secant?: { mps: Point; timeS: number; contradicts: boolean };
}

const slope = (to: Point, from: Point, spanS: number): Point => [
  (to[0] - from[0]) / spanS,
  (to[1] - from[1]) / spanS,
];

function limited([x, y]: Point): Point {
  const scale = Math.min(1, MAX_DERIVED_MPS2 / Math.hypot(x, y));
  return [scale * x, scale * y];
}

/** Fills in what the feed leaves out, from the parabola through the last three poses. */
export function kinematicsOf(vehicle: FedVehicle, timeS: number, before?: Kinematics): Kinematics {
  const { velocityMps: stated, accelerationMps2, turnRateRadPerS } = vehicle;
  const known: Kinematics = {
    timeS,
    vehicle,
    velocityMps: stated,
    accelerationMps2: accelerationMps2 ?? [0, 0],
    turnRateRadPerS: turnRateRadPerS ?? 0,
  };
  if (!before) return known;
  const spanS = timeS - before.timeS;
  const mps = slope([vehicle.x, vehicle.y], [before.vehicle.x, before.vehicle.y], spanS);
  if (!(Math.hypot(...mps) <= MAX_DERIVED_MPS)) return known;
  const earlier = before.vehicle.velocityMps ?? stated;
  const contradicts =
    !stated ||
    !earlier ||
    Math.hypot((stated[0] + earlier[0]) / 2 - mps[0], (stated[1] + earlier[1]) / 2 - mps[1]) > DISBELIEF_MPS;
  known.secant = { mps, timeS: timeS - spanS / 2, contradicts };
  known.turnRateRadPerS = turnRateRadPerS ?? wrapRad(vehicle.headingRad - before.vehicle.headingRad) / spanS;
  if (stated && earlier && !(contradicts && before.secant?.contradicts)) {
    known.accelerationMps2 = accelerationMps2 ?? limited(slope(stated, earlier, spanS));
    return known;
  }
  if (before.secant && (stated || !accelerationMps2))
    known.accelerationMps2 = limited(slope(mps, before.secant.mps, known.secant.timeS - before.secant.timeS));
  const [ax, ay] = known.accelerationMps2;
  known.velocityMps = [mps[0] + (ax * spanS) / 2, mps[1] + (ay * spanS) / 2];
  return known;
}
