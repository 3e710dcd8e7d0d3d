import { dbToAmplitude, toDegrees, toRadians } from '../math/units.ts';
import type { AntennaSettings } from '../scenario/link-schema.ts';
import type { Traffic } from './traffic.ts';
import { type Motion, Pose, Trajectory } from './trajectory.ts';

const ABOVE_ROOF_M = 0.1;
const FIXED_HEIGHT_M = 1.5;

const wrapDeg = (degrees: number): number => degrees - 360 * Math.floor(degrees / 360);

/** Gain in dB against azimuth, linear between the given points and round the circle. */
function patternOf(points: readonly [number, number][]): (azimuthDeg: number) => number {
  const sorted = points.map(([deg, db]) => [wrapDeg(deg), db]).sort((a, b) => a[0] - b[0]);
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const ring = [[last[0] - 360, last[1]], ...sorted, [first[0] + 360, first[1]]];
  return (azimuthDeg) => {
    const deg = wrapDeg(azimuthDeg);
    let low = 0;
    let high = ring.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (ring[middle][0] <= deg) low = middle;
      else high = middle;
    }
    const share = (deg - ring[low][0]) / (ring[high][0] - ring[low][0]) || 0;
    return ring[low][1] + share * (ring[high][1] - ring[low][1]);
  };
}

/** An antenna on a vehicle or a fixed point. `moveTo` sets its pose; `heading` is then its boresight. */
export class Antenna extends Pose {
  readonly z: number;
  /** The index of the vehicle that carries it, or −1. */
  readonly carrier: number;
  private readonly motion: Motion;
  private readonly amplitude: number;
  private readonly patternDb?: (azimuthDeg: number) => number;

  constructor(
    private readonly settings: AntennaSettings,
    traffic: Traffic,
  ) {
    super();
    this.carrier = traffic.vehicles.findIndex(({ id }) => id === settings.vehicle);
    const vehicle = this.carrier < 0 ? undefined : traffic.vehicles[this.carrier];
    const [x, y] = settings.position ?? [0, 0];
    this.motion = vehicle?.motion ?? new Trajectory([[0, x, y]]);
    this.z = settings.heightM ?? (vehicle ? vehicle.heightM + ABOVE_ROOF_M : FIXED_HEIGHT_M);
    this.amplitude = dbToAmplitude(settings.gainDbi);
    this.patternDb = settings.pattern && patternOf(settings.pattern);
  }

  get maxSpeedMps(): number {
    return this.motion.maxSpeedMps(Math.hypot(this.settings.forwardM, this.settings.leftM));
  }

  moveTo(timeS: number): void {
    const { forwardM, leftM, boresightDeg } = this.settings;
    this.motion.poseAt(timeS, this);
    if (forwardM !== 0 || leftM !== 0) {
      const cos = Math.cos(this.heading);
      const sin = Math.sin(this.heading);
      const dx = forwardM * cos - leftM * sin;
      const dy = forwardM * sin + leftM * cos;
      this.x += dx;
      this.y += dy;
      this.vx -= this.turnRate * dy;
      this.vy += this.turnRate * dx;
    }
    this.heading += toRadians(boresightDeg);
  }

  amplitudeToward(x: number, y: number): number {
    if (!this.patternDb) return this.amplitude;
    const azimuthDeg = toDegrees(Math.atan2(y - this.y, x - this.x) - this.heading);
    return this.amplitude * dbToAmplitude(this.patternDb(azimuthDeg));
  }
}
