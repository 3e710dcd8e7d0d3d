import { InputError } from '../../core/input-error.ts';
import type { Point } from '../../core/scenario/scene-schema.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { MAX_FED_RANGE_M } from '../../core/tracking/fed-traffic.ts';

/** Refuses a link that is longer than the emulator is laid out for. */
export function checkRange({ links }: Scenario, positionOf: (vehicle: string) => Point | undefined): void {
  for (const { tx, rx } of links) {
    const [a, b] = [tx, rx].map((end) =>
      end?.vehicle === undefined ? end?.position : positionOf(end.vehicle),
    );
    const distanceM = a && b ? Math.hypot(a[0] - b[0], a[1] - b[1]) : 0;
    if (distanceM <= MAX_FED_RANGE_M) continue;
    const apart = `the antennas are ${(distanceM / 1000).toFixed(1)} km apart, and the limit is ${MAX_FED_RANGE_M / 1000} km`;
    throw new InputError(`${apart}; check that the feed and the scene share their axes, or give an offset`);
  }
}
