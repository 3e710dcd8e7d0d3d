import { expect, test } from 'vitest';
import {
  box,
  coherentDb,
  freeSpaceDb,
  LIGHT_MPS,
  modelOf,
  pathsAt,
  PLAIN,
  powerDb,
  range,
  WAVELENGTH_M,
} from './support.ts';

const knifeEdgeDb = (v) => 6.9 + 20 * Math.log10(Math.hypot(v - 0.1, 1) + v - 0.1);
const FREE = { ...PLAIN, direct: { ...PLAIN.direct, exponent: 2 } };
const linkOf = (settings) => modelOf({ parameters: FREE, ...settings });

/** The direct line's loss beyond free space. */
function lineOf(settings) {
  const model = linkOf(settings);
  const line = pathsAt(model, 0).filter(({ id }) => id === -1);
  return { lossDb: freeSpaceDb(model.distanceM) - powerDb(line), sight: model.sight };
}

const routesOf = (model, timeS = 0) => pathsAt(model, timeS).filter(({ id }) => id < -1);

test.each([3, 100, 2500])('an empty scene is free space at %d m', (groundM) => {
  const model = linkOf({ tx: { position: [0, 0], heightM: 5.5 }, rx: [groundM, 0] });
  const distanceM = Math.hypot(groundM, 4);
  const [path, ...others] = pathsAt(model, 1);
  const amplitude = WAVELENGTH_M / (4 * Math.PI * distanceM);
  expect(others).toEqual([]);
  expect(path.re / amplitude).toBeCloseTo(Math.cos((2 * Math.PI * distanceM) / WAVELENGTH_M), 5);
  expect(path.im / amplitude).toBeCloseTo(-Math.sin((2 * Math.PI * distanceM) / WAVELENGTH_M), 5);
  expect(path.delayNs).toBeCloseTo((1e9 * distanceM) / LIGHT_MPS, 3);
  expect(model.sight).toBe('clear');
});

test.each(['urban-crossing', 'highway', 'rural'])(
  '%s is within 1 dB of free space at 100 m',
  (environment) => {
    const parameters = { direct: { fadingVarianceDb2: 0 } };
    const paths = pathsAt(modelOf({ tx: [0, 0], rx: [100, 0], environment, parameters }), 0);
    expect(Math.abs(powerDb(paths) + 87.86)).toBeLessThan(1);
  },
);

test('antenna gains and patterns add to the path', () => {
  const pattern = [
    [0, 0],
    [180, -20],
  ];
  const tx = { position: [0, 0], gainDbi: 9, boresightDeg: 90, pattern };
  expect(lineOf({ tx, rx: { position: [50, 0], gainDbi: 3 } }).lossDb).toBeCloseTo(-9 + 10 - 3, 4);
});

test('foliage costs its depth, also from inside, and nothing under the crown', () => {
  const wood = (outline, baseHeightM = 0) => ({ vegetation: [{ outline, baseHeightM }] });
  const ends = { tx: [0, 0], rx: [100, 0] };
  expect(lineOf({ ...ends, scene: wood(box(20, -9, 50, 9)) })).toEqual({
    lossDb: expect.closeTo(16.3, 1),
    sight: 'foliage',
  });
  expect(lineOf({ ...ends, scene: wood(box(-20, -9, 10, 9)) }).lossDb).toBeCloseTo(7.4, 1);
  expect(lineOf({ ...ends, scene: wood(box(95, -9, 120, 9)) }).lossDb).toBeCloseTo(3.7, 1);
  expect(lineOf({ ...ends, scene: wood(box(20, -9, 50, 9), 2.5) }).lossDb).toBeCloseTo(0, 4);
});

test('a vehicle is a knife edge, up to the limit', () => {
  const behind = (size) => {
    const scene = { vehicles: [{ id: 'van', ...size, waypoints: [[0, 30, 0, 90]] }] };
    return lineOf({ tx: [0, 0], rx: [100, 0], scene });
  };
  const v = 0.8 * Math.sqrt((2 / WAVELENGTH_M) * (1 / 30 + 1 / 70));
  expect(behind({ heightM: 2.3 })).toEqual({ lossDb: expect.closeTo(knifeEdgeDb(v), 3), sight: 'vehicle' });
  expect(behind({ heightM: 4, lengthM: 1.6 }).lossDb).toBeCloseTo(knifeEdgeDb(v), 3);
  expect(behind({ heightM: 4, lengthM: 16 }).lossDb).toBeCloseTo(20, 3);
  expect(behind({ heightM: 0.5 }).lossDb).toBeCloseTo(0, 3);
});

test("a building is Bullington's equivalent edge", () => {
  const scene = { buildings: [{ outline: box(40, -500, 60, 500), heightM: 5.5 }] };
  // The lines over its two eaves rise by 4 m in 40 m, and meet 5 m above the middle.
  const v = 5 * Math.sqrt((2 / WAVELENGTH_M) * (2 / 50));
  expect(lineOf({ tx: [0, 0], rx: [100, 0], scene })).toEqual({
    lossDb: expect.closeTo(knifeEdgeDb(v), 3),
    sight: 'building',
  });
  expect(lineOf({ tx: [0, 0], rx: [50, 0], scene }).sight).toBe('indoors');
});

const CORNER = { buildings: [{ outline: box(-300, -300, 0, 0), heightM: 60 }] };

test.each([
  [0.5, 110.5],
  [0.78, 114.1],
])(
  "50 m + 50 m round a right angle loses Berg's value for q = %d, and a grazed edge's 6 dB",
  (q90PerM, bergDb) => {
    const parameters = { ...FREE, corners: { q90PerM } };
    const model = modelOf({ tx: [-50, 0.01], rx: [0.01, -50], scene: CORNER, parameters });
    const routes = routesOf(model);
    expect(routes.map(({ slot }) => model.turnsOf(slot))).toEqual([[[0, 0]]]);
    expect(-powerDb(routes) - knifeEdgeDb(0)).toBeCloseTo(bergDb, 1);
    expect(routes[0].delayNs).toBeCloseTo(1e11 / LIGHT_MPS, 2);
  },
);

test("two corners follow Berg's recursion", () => {
  const scene = { buildings: [{ outline: box(0, -300, 20, 0), heightM: 60 }] };
  const routes = routesOf(linkOf({ tx: [-30, -30], rx: [30, -10], scene }));
  const [a, b, c, q] = [30 * Math.SQRT2, 20, 10 * Math.SQRT2, 0.78 * 0.5 ** 1.5];
  const illusoryM = a + b + c + q * a * (b + c) + q * (a + b) * c + q * q * a * b * c;
  expect(powerDb(routes)).toBeCloseTo(freeSpaceDb(illusoryM) - knifeEdgeDb(0), 2);
});

test('the line hands over to the corner route without a step', () => {
  const vehicles = [
    {
      id: 'car',
      waypoints: [
        [0, 20, 5],
        [10, 20, -15],
      ],
    },
  ];
  const model = linkOf({ tx: [-40, 5], rx: { vehicle: 'car' }, scene: { ...CORNER, vehicles } });
  const levelsDb = range(0, 10, 0.004).map((timeS) => coherentDb(pathsAt(model, timeS)));
  const stepsDb = levelsDb.slice(1).map((levelDb, i) => Math.abs(levelDb - levelsDb[i]));
  expect(Math.max(...stepsDb)).toBeLessThan(0.2);
  expect(levelsDb[0] - levelsDb.at(-1)).toBeGreaterThan(10);
});

test.each([0, 0.001])('houses whose corners are %d m apart give one route, not two', (gapM) => {
  const buildings = [
    {
      outline: [
        [-300, -300],
        [-300, -60],
        [0, 0],
        [0, -300],
      ],
      heightM: 60,
    },
    {
      outline: [
        [gapM, -300],
        [gapM, 0],
        [300, -60],
        [300, -300],
      ],
      heightM: 60,
    },
  ];
  expect(routesOf(linkOf({ tx: [-50, -5], rx: [50, -5], scene: { buildings } }))).toHaveLength(1);
});

test('both ways round a kiosk are found', () => {
  const scene = { buildings: [{ outline: box(48, -1, 52, 1.5), heightM: 4 }] };
  const model = linkOf({ tx: [0, 0], rx: [100, 0], scene });
  expect(routesOf(model).map(({ slot }) => model.turnsOf(slot)[0][1])).toEqual([-1, 1.5]);
});

test('a route that outgrows the delay window fades out, and its power is reported', () => {
  const vehicles = [
    {
      id: 'car',
      waypoints: [
        [0, 2, -20],
        [40, 2, -100],
      ],
    },
  ];
  const settings = { tx: [-80, 2], rx: { vehicle: 'car' }, scene: { ...CORNER, vehicles } };
  const [wide, narrow] = [1600, 120].map((maxDelayNs) => linkOf({ ...settings, emulator: { maxDelayNs } }));
  const shares = range(0, 40, 0.02).map((timeS) => {
    const [whole, kept] = [wide, narrow].map((model) => routesOf(model, timeS)[0]?.power ?? 0);
    expect((kept + narrow.paths.fadedOutPower) / whole).toBeCloseTo(1, 3);
    return kept / whole;
  });
  expect([shares[0], shares.at(-1)]).toEqual([1, 0]);
  expect(Math.max(...shares.slice(1).map((share, i) => shares[i] - share))).toBeLessThan(0.1);
});
