import { TWO_PI } from '../math/units.ts';
import { Pose } from '../scene/trajectory.ts';

/** A wrong velocity is put right at this rate, per second: well within one frame. */
const FAST_RATE = 160;
/** A wrong position is put right slowly, because the correction is a Doppler shift that is not there. */
const SLOW_RATE = 2;
/** 5 Hz at 5.9 GHz. */
const MAX_CORRECTION_MPS = 0.25;
/** A vehicle without news comes to rest in this time. */
export const BRAKING_S = 0.25;

/** value + rate·s + acceleration·s²/2 + fast·exp(−FAST_RATE·s) + slow·exp(−slowRate·s) */
export interface Axis {
  value: number;
  rate: number;
  acceleration: number;
  fast: number;
  slow: number;
}

/** A vehicle's motion from `fromS` on: the newest pose extrapolated, and the fading rest of the old error. */
export interface Course {
  fromS: number;
  /** After this long it brakes, so that it never drives on for ever. */
  trustS: number;
  slowRate: number;
  x: Axis;
  y: Axis;
  heading: Axis;
}

export const wrapRad = (angleRad: number): number => angleRad - TWO_PI * Math.round(angleRad / TWO_PI);

export const axisOf = (value: number, rate = 0, acceleration = 0): Axis => ({
  value,
  rate,
  acceleration,
  fast: 0,
  slow: 0,
});

export const courseOf = (fromS: number, trustS: number, x: Axis, y: Axis, heading: Axis): Course => ({
  fromS,
  trustS,
  slowRate: SLOW_RATE,
  x,
  y,
  heading,
});

export function poseOn(course: Course, timeS: number, pose: Pose): void {
  const { x, y, heading, trustS, slowRate } = course;
  const brakedS = Math.min(Math.max(timeS - course.fromS - trustS, 0), BRAKING_S);
  // Braking slows the course's own clock down to a halt.
  const s = Math.min(timeS - course.fromS, trustS) + brakedS - (brakedS * brakedS) / (2 * BRAKING_S);
  const pace = 1 - brakedS / BRAKING_S;
  const fast = s > 0 ? Math.exp(-FAST_RATE * s) : 1;
  const slow = s > 0 ? Math.exp(-slowRate * s) : 1;
  const fastRate = FAST_RATE * fast;
  const restRate = slowRate * slow;
  pose.x = x.value + s * (x.rate + (s * x.acceleration) / 2) + x.fast * fast + x.slow * slow;
  pose.y = y.value + s * (y.rate + (s * y.acceleration) / 2) + y.fast * fast + y.slow * slow;
  pose.heading = heading.value + s * heading.rate + heading.fast * fast + heading.slow * slow;
  pose.vx = pace * (x.rate + s * x.acceleration - x.fast * fastRate - x.slow * restRate);
  pose.vy = pace * (y.rate + s * y.acceleration - y.fast * fastRate - y.slow * restRate);
  pose.turnRate = pace * (heading.rate - heading.fast * fastRate - heading.slow * restRate);
}

const old = new Pose();

/** How far from the old course a new one begins. */
export function gapBetweenM(before: Course, next: Course): number {
  poseOn(before, next.fromS, old);
  return Math.hypot(old.x - next.x.value, old.y - next.y.value);
}

/** Makes `next` begin with the pose and the velocity of `before`, so that no phase and no Doppler shift jumps. */
export function blendInto(before: Course, next: Course): void {
  const slowRate = Math.min(SLOW_RATE, MAX_CORRECTION_MPS / gapBetweenM(before, next));
  const join = (axis: Axis, error: number, rate: number): void => {
    axis.fast = (axis.rate - rate - slowRate * error) / (FAST_RATE - slowRate);
    axis.slow = error - axis.fast;
  };
  next.slowRate = slowRate;
  join(next.x, old.x - next.x.value, old.vx);
  join(next.y, old.y - next.y.value, old.vy);
  join(next.heading, wrapRad(old.heading - next.heading.value), old.turnRate);
}
