import { toRadians, TWO_PI } from '../math/units.ts';
import type { Waypoint } from '../scenario/scene-schema.ts';

/** Metres, seconds and radians counter-clockwise from east. */
export class Pose {
  x = NaN;
  y = NaN;
  vx = NaN;
  vy = NaN;
  heading = NaN;
  turnRate = NaN;
}

/** Where a vehicle's centre is. Times count from the scenario's start. */
export interface Motion {
  /** Bounds the speed of a point this far from the centre. */
  maxSpeedMps(leverM: number): number;
  exists(timeS: number): boolean;
  /** Defined at all times, so that a vehicle's path can fade in before it and out after it. */
  poseAt(timeS: number, pose: Pose): void;
}

const STANDING_MPS = 0.01;

/**
 * The rate of change at each sample, from the parabola through it and its neighbours. Capped at three times
 * the slower side's (Fritsch and Carlson), so that a vehicle that stops does not overshoot and roll back.
 */
function ratesOf(times: Float64Array, ...series: Float64Array[]): Float64Array[] {
  const last = times.length - 1;
  const rates = series.map(() => new Float64Array(times.length));
  if (last === 0) return rates;
  const secant = (i: number): number[] => series.map((s) => (s[i + 1] - s[i]) / (times[i + 1] - times[i]));
  for (let i = 0; i <= last; i++) {
    const middle = Math.max(Math.min(i, last - 1), 1);
    const before = secant(middle - 1);
    const after = last > 1 ? secant(middle) : before;
    const share =
      last > 1
        ? (2 * times[i] - times[middle - 1] - times[middle]) / (times[middle + 1] - times[middle - 1])
        : 0;
    let rate = before.map((value, k) => value + share * (after[k] - value));
    const sides = i === 0 ? [before] : i === last ? [after] : [before, after];
    // At an end the parabola may point backwards.
    if (sides.length === 1 && rate.reduce((dot, value, k) => dot + value * sides[0][k], 0) < 0) {
      rate = rate.map(() => 0);
    }
    const cap = 3 * Math.min(...sides.map((side) => Math.hypot(...side)));
    const scale = Math.min(1, cap / Math.hypot(...rate)) || 0;
    rate.forEach((value, k) => (rates[k][i] = value * scale));
  }
  return rates;
}

/** As given, else along the motion, else as before; unwrapped. */
function headingsOf(waypoints: readonly Waypoint[], vx: Float64Array, vy: Float64Array): Float64Array {
  const known = waypoints.map(([, x, y, headingDeg], i) => {
    if (headingDeg !== undefined) return toRadians(headingDeg);
    if (Math.hypot(vx[i], vy[i]) > STANDING_MPS) return Math.atan2(vy[i], vx[i]);
    const previous = waypoints[i - 1] ?? waypoints[i];
    const arrived = Math.hypot(x - previous[1], y - previous[2]) > STANDING_MPS;
    return arrived ? Math.atan2(y - previous[2], x - previous[1]) : undefined;
  });
  let heading = known.find((value) => value !== undefined) ?? 0;
  return Float64Array.from(known, (value = heading) => {
    heading = value - TWO_PI * Math.round((value - heading) / TWO_PI);
    return heading;
  });
}

/** Cubic Hermite curves through the waypoints: position and velocity are continuous, so Doppler has no steps. */
export class Trajectory implements Motion {
  private readonly times: Float64Array;
  /** x, y and heading. */
  private readonly values: Float64Array[];
  private readonly rates: Float64Array[];
  private readonly result = new Float64Array(6);
  private segment = 0;

  constructor(waypoints: readonly Waypoint[], startS = 0) {
    this.times = Float64Array.from(waypoints, ([timeS]) => timeS - startS);
    const x = Float64Array.from(waypoints, (waypoint) => waypoint[1]);
    const y = Float64Array.from(waypoints, (waypoint) => waypoint[2]);
    const [vx, vy] = ratesOf(this.times, x, y);
    const heading = headingsOf(waypoints, vx, vy);
    this.values = [x, y, heading];
    this.rates = [vx, vy, ...ratesOf(this.times, heading)];
  }

  maxSpeedMps(leverM: number): number {
    const pose = new Pose();
    let most = 0;
    for (let i = 1; i < this.times.length; i++) {
      for (let step = 0; step <= 8; step++) {
        this.poseAt(this.times[i - 1] + ((this.times[i] - this.times[i - 1]) * step) / 8, pose);
        most = Math.max(most, Math.hypot(pose.vx, pose.vy) + Math.abs(pose.turnRate) * leverM);
      }
    }
    // The peak can lie between the steps.
    return 1.02 * most;
  }

  exists(timeS: number): boolean {
    const { times } = this;
    return times.length === 1 || (timeS >= times[0] && timeS <= times[times.length - 1]);
  }

  poseAt(timeS: number, pose: Pose): void {
    const { times, result } = this;
    const last = times.length - 1;
    if (timeS > times[0] && timeS < times[last]) this.interpolate(timeS);
    else this.extrapolate(timeS <= times[0] ? 0 : last, timeS);
    pose.x = result[0];
    pose.y = result[1];
    pose.heading = result[2];
    pose.vx = result[3];
    pose.vy = result[4];
    pose.turnRate = result[5];
  }

  private extrapolate(end: number, timeS: number): void {
    for (let k = 0; k < 3; k++) {
      this.result[k] = this.values[k][end] + this.rates[k][end] * (timeS - this.times[end]);
      this.result[k + 3] = this.rates[k][end];
    }
  }

  private interpolate(timeS: number): void {
    const { times } = this;
    let i = this.segment;
    while (timeS < times[i]) i--;
    while (timeS >= times[i + 1]) i++;
    this.segment = i;
    const span = times[i + 1] - times[i];
    const u = (timeS - times[i]) / span;
    for (let k = 0; k < 3; k++) {
      const first = this.rates[k][i];
      const second = this.rates[k][i + 1];
      const secant = (this.values[k][i + 1] - this.values[k][i]) / span;
      const square = 3 * secant - 2 * first - second;
      const cube = first + second - 2 * secant;
      this.result[k] = this.values[k][i] + span * u * (first + u * (square + u * cube));
      this.result[k + 3] = first + u * (2 * square + 3 * u * cube);
    }
  }
}
