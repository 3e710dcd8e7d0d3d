import { expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import {
  box,
  freeSpaceDb,
  isRay,
  mean,
  modelOf,
  pathsAt,
  PLAIN,
  powerDb,
  range,
  scenarioOf,
  toDb,
  WAVELENGTH_M,
} from './support.ts';

const WALLS = { ...PLAIN, walls: {} };
const scattered = (model, timeS = 0) => pathsAt(model, timeS).filter((path) => !isRay(path));
const pointsOf = (model) => scattered(model).map(({ slot }) => model.turnsOf(slot)[0]);
const radarDb = (crossSectionM2, outM, backM) =>
  toDb((WAVELENGTH_M ** 2 * crossSectionM2) / ((4 * Math.PI) ** 3 * (outM * backM) ** 2));

test('a sign follows the bistatic radar equation', () => {
  const scene = { poles: [{ position: [30, 40], heightM: 1.875 }] };
  const paths = scattered(modelOf({ tx: [0, 0], rx: [30, 10], scene }));
  expect(powerDb(paths)).toBeCloseTo(radarDb(1, 50, 30), 3);
});

test.each([0.5, 4])(
  'a wall scatters as a Lambertian surface, with %d scatterers a metre',
  (scatterersPerM) => {
    const scene = { buildings: [{ outline: box(-60, 30, 60, 50) }] };
    const parameters = { ...PLAIN, walls: { scatterersPerM } };
    const powers = range(1, 41).map(
      (seed) =>
        10 ** (powerDb(scattered(modelOf({ seed, tx: [-10, 0], rx: [10, 0], scene, parameters }))) / 10),
    );
    const strips = range(-59.5, 60).map((x) => {
      const [outM, backM] = [Math.hypot(x + 10, 30), Math.hypot(x - 10, 30)];
      return 10 ** (radarDb(4 * 0.3 * 6 * (30 / outM) * (30 / backM), outM, backM) / 10);
    });
    expect(Math.abs(toDb(mean(powers) / (120 * mean(strips))))).toBeLessThan(0.5);
  },
);

test('a courtyard scatters for those inside it, and not for those outside', () => {
  const scene = { buildings: [{ outline: box(-40, -40, 40, 40), courtyards: [box(-20, -20, 20, 20)] }] };
  const radiiOf = (model) => pointsOf(model).map(([x, y]) => Math.max(Math.abs(x), Math.abs(y)));
  const [within, outside, across] = [
    { tx: [-10, 0], rx: [10, 5] },
    { tx: [-10, 60], rx: [10, 60] },
    { tx: [0, 0], rx: [0, 60] },
  ].map((ends) => modelOf({ ...ends, scene, parameters: WALLS }));
  expect(radiiOf(within).length).toBeGreaterThan(0.97 * 2 * 160);
  expect(Math.max(...radiiOf(within))).toBeLessThan(20);
  expect(radiiOf(outside)).toHaveLength(2 * 80);
  expect(Math.min(...radiiOf(outside))).toBeGreaterThan(40);
  expect(radiiOf(across)).toEqual([]);
  expect([within, outside, across].map(({ sight }) => sight)).toEqual(['clear', 'clear', 'building']);
});

test("a party wall is not seen from a mast through its neighbour's roof", () => {
  const buildings = [
    { outline: box(0, -10, 30, 10), heightM: 7 },
    { outline: box(30, -10, 50, 10), heightM: 20 },
  ];
  const [tx, rx] = [-3, 3].map((y) => ({ position: [-10, y], heightM: 30 }));
  const points = pointsOf(modelOf({ tx, rx, scene: { buildings }, parameters: WALLS }));
  expect(points.length).toBeGreaterThan(0);
  expect(points.filter(([x]) => x > 0)).toEqual([]);
});

test("Karedal's verges lie in their bands, and stay under the direct path at short range", () => {
  const scene = {
    roads: [
      {
        widthM: 18,
        centerline: [
          [-200, 0],
          [200, 0],
        ],
      },
    ],
  };
  const parameters = { direct: { fadingVarianceDb2: 0 }, roadside: { discretePerM: 0 } };
  const models = range(1, 41).map((seed) =>
    modelOf({ seed, tx: [-10, 2], rx: [10, 2], scene, environment: 'highway', parameters }),
  );
  const offsetsM = pointsOf(models[0]).map(([, y]) => Math.abs(y));
  expect(offsetsM).toHaveLength(400);
  expect([Math.min(...offsetsM), Math.max(...offsetsM)]).toEqual([
    expect.closeTo(11, 0),
    expect.closeTo(16, 0),
  ]);
  const diffuseDb = toDb(mean(models.map((model) => 10 ** (powerDb(scattered(model)) / 10))));
  expect(diffuseDb - (freeSpaceDb(1) - 4 - 18 * Math.log10(20))).toBeCloseTo(-3, 0);
});

test('a path beyond the delay window is left out, and its share of the power is reported', () => {
  const settings = { tx: [0, 0], rx: [100, 0], scene: { poles: [{ position: [50, 120] }] } };
  const all = pathsAt(modelOf(settings), 0);
  const channel = new Channel(scenarioOf({ ...settings, emulator: { maxDelayNs: 400 } }));
  channel.compute(0);
  expect(channel.projector.activePaths).toBe(1);
  const shareDb = powerDb(all.filter((path) => !isRay(path))) - powerDb(all);
  expect(toDb(channel.projector.droppedPowerShare)).toBeCloseTo(shareDb, 2);
});
