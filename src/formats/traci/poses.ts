import { toRadians } from '../../core/math/units.ts';
import { wrapRad } from '../../core/tracking/course.ts';
import { type FedVehicle, rotated } from '../../core/tracking/pose-frame.ts';
import type { SumoVehicle } from './wire.ts';

/** Further than this from where its speed leads, a vehicle has changed lane in one step, or been teleported. */
const JUMP_M = 1.5;
const MAX_ACCELERATION_MPS2 = 500;

function centred({ id, front, angleDeg, lengthM, widthM, heightM }: SumoVehicle): FedVehicle {
  const headingRad = toRadians(90 - angleDeg);
  const [dx, dy] = rotated([lengthM / 2, 0], headingRad);
  return { id, x: front[0] - dx, y: front[1] - dy, headingRad, lengthM, widthM, heightM };
}

function drives(from: SumoVehicle | undefined, to: SumoVehicle | undefined, stepS: number): boolean {
  if (!from || !to) return false;
  const [dx, dy] = rotated([to.speedMps * stepS, 0], toRadians(90 - to.angleDeg));
  const strayM = Math.hypot(to.front[0] - from.front[0] - dx, to.front[1] - from.front[1] - dy);
  return strayM < JUMP_M + to.speedMps * stepS * 0.5;
}

/**
 * The vehicles of the middle one of three steps. SUMO's speed is a scalar that belongs to the step before,
 * so the rates are those of the parabola through the three centres, which leads to the next pose exactly.
 */
export function posesOf(steps: readonly SumoVehicle[][], stepS: number): FedVehicle[] {
  const [before, after] = [steps[0], steps[2]].map((step) => new Map(step.map((one) => [one.id, one])));
  return steps[1].map((now) => {
    const [earlier, later] = [before.get(now.id), after.get(now.id)];
    const vehicle = centred(now);
    const alongHeading = rotated([now.speedMps, 0], vehicle.headingRad);
    if (!later || !drives(now, later, stepS))
      return { ...vehicle, velocityMps: alongHeading, accelerationMps2: [0, 0], turnRateRadPerS: 0 };
    const next = centred(later);
    const last = earlier && drives(earlier, now, stepS) ? centred(earlier) : undefined;
    const [[vx, ax], [vy, ay]] = (['x', 'y'] as const).map((axis) => {
      const ahead = (next[axis] - vehicle[axis]) / stepS;
      const behind = last ? (vehicle[axis] - last[axis]) / stepS : ahead;
      return [(ahead + behind) / 2, (ahead - behind) / stepS];
    });
    // Where lanes meet at an angle, a short step shows an acceleration that no vehicle has.
    const isSane = Math.hypot(ax, ay) < MAX_ACCELERATION_MPS2;
    return {
      ...vehicle,
      velocityMps: isSane ? [vx, vy] : alongHeading,
      accelerationMps2: isSane ? [ax, ay] : [0, 0],
      turnRateRadPerS: wrapRad(next.headingRad - vehicle.headingRad) / stepS,
    };
  });
}
