import type { FeedOptions, FeedScene } from '../../api/feeds.ts';
import { InputError } from '../../core/input-error.ts';
import { toDegrees } from '../../core/math/units.ts';
import { linkName } from '../../core/scenario/check.ts';
import type { Vehicle } from '../../core/scenario/scene-schema.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { type FedVehicle, findVehicle } from '../../core/tracking/pose-frame.ts';

const ENDS = ['tx', 'rx'] as const;

export const endsOf = ({ links }: Scenario): FeedScene['ends'] =>
  links.flatMap((link, i) =>
    ENDS.flatMap((end) => {
      const to = link[end]?.vehicle ?? link[end]?.position;
      return to === undefined ? [] : [{ link: linkName(link, i), end, to }];
    }),
  );

/** The scenario with its antennas moved. Their gains, heights and patterns stay. */
export function rebound(scenario: Scenario, bindings: FeedOptions['bindings'], file: string): Scenario {
  if (endsOf(scenario).length === 0)
    throw new InputError('no link has the geometric model, so a feed has nothing to move', { file });
  const links = scenario.links.map((given, i) => {
    const link = { ...given };
    for (const { end, to } of bindings.filter((binding) => binding.link === linkName(given, i))) {
      const isVehicle = typeof to === 'string';
      link[end] &&= {
        ...link[end],
        vehicle: isVehicle ? to : undefined,
        position: isVehicle ? undefined : to,
      };
    }
    return link;
  });
  return { ...scenario, links };
}

export const carriersOf = (scenario: Scenario): string[] => [
  ...new Set(endsOf(scenario).flatMap(({ to }) => (typeof to === 'string' ? [to] : []))),
];

/** The vehicles with antennas, as they stand at the start. Two keys for one vehicle become one. */
export function withCarriers(scenario: Scenario, fed: readonly FedVehicle[], startS: number): Scenario {
  const keys = new Map<FedVehicle | undefined, string>();
  for (const key of carriersOf(scenario)) keys.set(findVehicle(fed, key), key);
  const vehicles = [...keys].flatMap(([vehicle, id]): Vehicle[] => {
    if (!vehicle) return [];
    const { x, y, headingRad, lengthM, widthM, heightM } = vehicle;
    return [{ id, lengthM, widthM, heightM, waypoints: [[startS, x, y, toDegrees(headingRad) % 360]] }];
  });
  const links = scenario.links.map((given) => {
    const link = { ...given };
    for (const end of ENDS) {
      const antenna = link[end];
      if (antenna?.vehicle !== undefined)
        link[end] = { ...antenna, vehicle: keys.get(findVehicle(fed, antenna.vehicle)) };
    }
    return link;
  });
  return { ...scenario, startS, links, scene: { ...scenario.scene, vehicles } };
}
