import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { importScenario } from '../../src/main/importing/import.ts';
import { data, dataPath, scratchFolder, testWith } from '../support/outside.ts';
import {
  bandGainDb,
  box,
  coherentDb,
  freeSpaceDb,
  isRay,
  mean,
  median,
  modelOf,
  pathsAt,
  range,
  REGION_S,
  WAVELENGTH_M,
} from './support.ts';

/** Four closed blocks at a right-angle crossing, with the urban set as it stands. */
function medianLossDb(streetM, tx, rx) {
  const buildings = [1, -1].flatMap((east) =>
    [1, -1].map((north) => ({
      heightM: 18,
      outline: box((east * streetM) / 2, (north * streetM) / 2, east * 300, north * 300),
    })),
  );
  const gainsDb = range(1, 21).map((seed) =>
    bandGainDb(pathsAt(modelOf({ seed, tx, rx, scene: { buildings }, parameters: {} }), 0)),
  );
  return -median(gainsDb);
}

test.each([10, 25, 50, 100, 200, 400])(
  'in sight at %d m, the loss is within 4 dB of TR 37.885',
  (distanceM) => {
    const urbanDb = 38.77 + 16.7 * Math.log10(distanceM) + 18.2 * Math.log10(5.9);
    expect(Math.abs(medianLossDb(15, [-distanceM / 2, -2], [distanceM / 2, -2]) - urbanDb)).toBeLessThan(4);
  },
);

const ROUND_THE_CORNER = [
  [30, 30],
  [50, 50],
  [30, 120],
  [120, 30],
  [100, 100],
];

test.each([10, 15, 25].flatMap((streetM) => ROUND_THE_CORNER.map((legs) => [streetM, ...legs])))(
  "in streets %d m wide, %d m and %d m from the crossing, the loss is within 8 dB of Mangel's",
  (streetM, txM, rxM) => {
    const mangelDb =
      3.75 +
      26.9 * Math.log10(((txM ** 0.957 / (streetM ** 2 / 2) ** 0.81) * 4 * Math.PI * rxM) / WAVELENGTH_M);
    expect(Math.abs(medianLossDb(streetM, [-txM, 0], [0, -rxM]) - mangelDb)).toBeLessThan(8);
  },
);

const withData = testWith(data('scenes'));
const folder = scratchFolder();
/** On the trace's clock. */
const [START_S, END_S] = [12, 38.8];

async function neukolln() {
  const out = join(folder, 'neukolln.yaml');
  const [map, traffic] = ['neukolln.osm', 'neukolln-geo.fcd.xml'].map((name) => dataPath('scenes', name));
  await importScenario({ map, traffic, tx: 'tx', rx: 'rx', out, force: true });
  return (await loadScenario(out)).scenario;
}

// The view between the front bumpers is clear from 20.2 to 25.1 s, by shapely on the same files.
withData('Neukölln has 617 paths, free space in view, and far less behind the houses', async () => {
  const channel = new Channel(await neukolln());
  let mostPaths = 0;
  const overFreeSpaceDb = (fromS, toS) =>
    mean(
      range(fromS, toS, 0.1).map((timeS) => {
        channel.compute(Math.round((timeS - START_S) / REGION_S));
        mostPaths = Math.max(mostPaths, channel.projector.activePaths);
        return bandGainDb(pathsAt(channel.model, timeS - START_S)) - freeSpaceDb(channel.model.distanceM);
      }),
    );
  expect(overFreeSpaceDb(START_S, 20.1)).toBeLessThan(-20);
  expect(Math.abs(overFreeSpaceDb(20.2, 25.1))).toBeLessThan(6);
  expect(overFreeSpaceDb(25.2, END_S)).toBeLessThan(-10);
  expect(mostPaths).toBeGreaterThanOrEqual(617);
});

withData('Neukölln is in sight from the front bumpers when shapely says so', async () => {
  const scenario = await neukolln();
  const [{ tx, rx }] = scenario.links;
  tx.forwardM = rx.forwardM = 2.3;
  const { model } = new Channel(scenario);
  const inSight = range(120, 388).filter((tenths) => {
    model.update(tenths / 10 - START_S);
    return model.sight !== 'building';
  });
  expect(inSight).toEqual(range(202, 252));
});

withData('without other traffic, no corner route in Neukölln is lost or doubled on the way', async () => {
  const scenario = await neukolln();
  scenario.scene.vehicles = scenario.scene.vehicles.filter(({ id }) => id === 'tx' || id === 'rx');
  const { model } = new Channel(scenario);
  let previousDb;
  for (const timeS of range(0, END_S - START_S, 0.01)) {
    const rays = pathsAt(model, timeS).filter(isRay);
    // Deep in the shadow the weak line over the roofs only beats against the routes.
    const levelDb = coherentDb(rays.filter(({ id, power }) => id !== -1 || power > 1e-11));
    expect(Math.abs(levelDb - (previousDb ?? levelDb)), `at ${timeS} s`).toBeLessThan(1.5);
    previousDb = levelDb;
  }
});
