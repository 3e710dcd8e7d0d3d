import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { ringContains } from '../../src/core/scene/polygon.ts';
import { box, modelOf, pathsAt, range } from './support.ts';

/** Detached houses of uneven sizes, with an antenna on each side of them. */
function estate(seed) {
  const random = new Random('estate', seed);
  const edge = (centreM, side) => centreM + side * random.uniform(3, 13);
  const buildings = range(0, 120, 30).flatMap((x) =>
    range(0, 120, 30).map((y) => ({
      heightM: 15,
      outline: box(edge(x, -1), edge(y, -1), edge(x, 1), edge(y, 1)),
    })),
  );
  return { scene: { buildings }, tx: [-20, random.uniform(0, 90)], rx: [110, random.uniform(0, 90)] };
}

function routesOf(settings) {
  const model = modelOf(settings);
  const routes = pathsAt(model, 0).filter(({ id }) => id < -1);
  return routes.map(({ slot, power }) => ({ turns: model.turnsOf(slot), power }));
}

test('no route cuts through a house', () => {
  let turns = 0;
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { scene, tx, rx } = estate(seed);
      // Shrunk by more than the few millimetres by which a route may clip a corner.
      const cores = scene.buildings.map(({ outline: [low, , high] }) =>
        box(low[0] + 0.02, low[1] + 0.02, high[0] - 0.02, high[1] - 0.02),
      );
      for (const route of routesOf({ scene, tx, rx })) {
        const points = [tx, ...route.turns, rx];
        const walked = points
          .slice(1)
          .flatMap(([x, y], i) =>
            range(0, 1, 0.002).map((share) => [
              x + share * (points[i][0] - x),
              y + share * (points[i][1] - y),
            ]),
          );
        expect(walked.filter(([x, y]) => cores.some((core) => ringContains(core, x, y)))).toEqual([]);
        turns += route.turns.length;
      }
    }),
    { numRuns: 30 },
  );
  expect(turns).toBeGreaterThan(60);
});

test('a link and its reverse take the same routes', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { scene, tx, rx } = estate(seed);
      const [there, back] = [routesOf({ scene, tx, rx }), routesOf({ scene, tx: rx, rx: tx })];
      expect(back.map(({ turns }) => turns.toReversed())).toEqual(there.map(({ turns }) => turns));
      back.forEach(({ power }, i) => expect(power / there[i].power).toBeCloseTo(1, 4));
    }),
    // In this example a search from the other end finds another second route.
    { numRuns: 20, endOnFailure: true, examples: [[39]] },
  );
});

test.each([
  ['in one place', [-20, 5], [-20, 5]],
  ['on two corners', [0, 0], [10, 10]],
  ['on a wall and in line with it', [5, 0], [30, 0]],
  ['indoors', [2, 2], [8, 8]],
])('antennas %s give finite paths', (_, tx, rx) => {
  const scene = { buildings: [{ outline: box(0, 0, 10, 10) }], poles: [{ position: tx, heightM: 1.875 }] };
  const paths = pathsAt(modelOf({ tx, rx, scene, parameters: {} }), 0);
  expect(paths.length).toBeGreaterThan(0);
  expect(
    paths.filter(({ power, delayNs, dopplerHz }) => !Number.isFinite(power + delayNs + dopplerHz)),
  ).toEqual([]);
});
