import { Random } from '../src/core/math/random.ts';
import type { Point, SceneInput } from '../src/core/scenario/scene-schema.ts';

type Vehicles = NonNullable<SceneInput['vehicles']>;

const HOUSE_M = 20;
const STREET_M = 18;
/** Along each side of a block, round a courtyard. */
const HOUSES_PER_SIDE = 5;
const PITCH_M = HOUSES_PER_SIDE * HOUSE_M + STREET_M;
const LANE_M = 2.5;
export const TOWN_DURATION_S = 20;

function blockAt(column: number, row: number): Point[][] {
  const houses: Point[][] = [];
  for (let i = 0; i < HOUSES_PER_SIDE; i++) {
    for (let j = 0; j < HOUSES_PER_SIDE; j++) {
      if (![i, j].some((place) => place === 0 || place === HOUSES_PER_SIDE - 1)) continue;
      const x = column * PITCH_M + STREET_M / 2 + i * HOUSE_M;
      const y = row * PITCH_M + STREET_M / 2 + j * HOUSE_M;
      houses.push([
        [x, y],
        [x + HOUSE_M, y],
        [x + HOUSE_M, y + HOUSE_M],
        [x, y + HOUSE_M],
      ]);
    }
  }
  return houses;
}

/** Terraced houses on a grid of streets, from the crossing at the origin outwards. */
export function townHouses(count: number): Point[][] {
  const reach = Math.ceil(Math.sqrt(count / blockAt(0, 0).length));
  const places = Array.from({ length: 2 * reach }, (_, i) => i - reach);
  const distance = ([column, row]: Point): number => Math.hypot(column + 0.5, row + 0.5);
  return places
    .flatMap((column) => places.map((row): Point => [column, row]))
    .sort((a, b) => distance(a) - distance(b))
    .flatMap((place) => blockAt(...place))
    .slice(0, count);
}

/** `tx` and `rx`, which meet at the crossing from round its corner, and other cars on the streets near it. */
export function townTraffic(count: number): Vehicles {
  const drive = (
    id: string,
    northwards: boolean,
    street: number,
    fromM: number,
    mps: number,
  ): Vehicles[0] => {
    const at = (timeS: number): [number, number, number] => {
      const [along, across] = [fromM + mps * timeS, street * PITCH_M - Math.sign(mps) * LANE_M];
      return northwards ? [timeS, -across, along] : [timeS, along, across];
    };
    return { id, waypoints: [at(0), at(TOWN_DURATION_S)] };
  };
  const random = new Random('town traffic');
  const others = Array.from({ length: count - 2 }, (_, i) => {
    const mps = (i % 4 < 2 ? 1 : -1) * random.uniform(8, 14);
    const fromM = random.uniform(-300, 300) - (mps * TOWN_DURATION_S) / 2;
    return drive(`car${i}`, i % 2 === 0, (i % 5) - 2, fromM, mps);
  });
  return [drive('tx', false, 0, -120, 12), drive('rx', true, 0, -110, 10), ...others];
}
