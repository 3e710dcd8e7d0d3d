import type { Point, SceneInput } from '../src/core/scenario/scene-schema.ts';
import { type Scenario, scenarioSchema, type ScenarioInput } from '../src/core/scenario/schema.ts';

type VehicleInput = NonNullable<SceneInput['vehicles']>[number];

const HALF_STREET_M = 9;
const HOUSE_M = 20;
const HOUSES_PER_ROW = 7;

/** The Doppler window of the dissertation's design: 400 km/h. */
export const MAX_DOPPLER_HZ = 2110;

function terraces(): Point[][] {
  const house = (x: number, y: number): Point[] => [
    [x, y],
    [x + HOUSE_M, y],
    [x + HOUSE_M, y + HOUSE_M],
    [x, y + HOUSE_M],
  ];
  const quarter = [house(HALF_STREET_M, HALF_STREET_M)];
  for (let i = 1; i < HOUSES_PER_ROW; i++) {
    const alongM = HALF_STREET_M + i * HOUSE_M;
    quarter.push(house(alongM, HALF_STREET_M), house(HALF_STREET_M, alongM));
  }
  return [1, -1].flatMap((east) =>
    [1, -1].flatMap((north) => quarter.map((ring) => ring.map(([x, y]): Point => [east * x, north * y]))),
  );
}

/**
 * Two cars meet at a crossing of 52 terraced houses, among trees, lamps and other traffic, for 4 s.
 * The density of the scatterers on the walls sets the number of paths.
 */
export function crossingWith(scatterersPerM: number): Scenario {
  const alongM = [-110, -80, -50, -20, 20, 50, 80, 110];
  const drive = (id: string, from: Point, to: Point, size = {}): VehicleInput => ({
    id,
    ...size,
    waypoints: [
      [0, ...from],
      [4, ...to],
    ],
  });
  const scenario: ScenarioInput = {
    version: 1,
    emulator: { maxDopplerHz: MAX_DOPPLER_HZ },
    scene: {
      buildings: terraces().map((outline) => ({ outline, heightM: 18 })),
      trees: alongM.map((x) => ({ position: [x, 6.5], radiusM: 2 })),
      poles: alongM.map((x) => ({ kind: 'lamp', position: [x, -6.5], heightM: 8 })),
      vehicles: [
        drive('tx', [-70, -2.5], [-14, -2.5]),
        drive('rx', [60, 2.5], [12, 2.5]),
        drive('bus', [-100, -2.5], [-48, -2.5], { lengthM: 12, widthM: 2.55, heightM: 3.1 }),
        drive('car', [2.5, -30], [2.5, 22]),
      ],
    },
    links: [
      {
        tx: { vehicle: 'tx' },
        rx: { vehicle: 'rx' },
        channel: { model: 'geometric', parameters: { walls: { scatterersPerM } } },
      },
    ],
  };
  return scenarioSchema.parse(scenario);
}
