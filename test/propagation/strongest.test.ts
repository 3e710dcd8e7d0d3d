import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { splitStrongest } from '../../src/core/propagation/strongest.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { errorsDb, pathsScenario, randomPaths } from '../basis/truth.ts';
import { box, isRay, pathsAt, scenarioOf, toDb } from './support.ts';

const keeping = (scenario, strongestPaths) =>
  new Channel({ ...scenario, emulator: { ...scenario.emulator, strongestPaths } });
const powerOf = (paths) => paths.reduce((sum, { power }) => sum + power, 0);

test('the strongest are those that a stable sort puts first', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(9), { maxLength: 60 }), fc.integer({ min: 1, max: 70 }), (levels, count) => {
      const ranked = [...levels.keys()].sort((a, b) => levels[b] - levels[a]);
      const inOrder = (indices) => indices.sort((a, b) => a - b);
      expect(splitStrongest([...levels.keys()], (i) => levels[i], count)).toEqual({
        kept: inOrder(ranked.slice(0, count)),
        omitted: inOrder(ranked.slice(count)),
      });
    }),
  );
});

const LISTED = [
  { delayNs: 0, dopplerHz: 500, gainDb: -20 },
  { delayNs: 120, dopplerHz: -300, gainDb: 0 },
  { delayNs: 700, dopplerHz: 90, gainDb: -10 },
];
const asTracks = (paths) => ({
  model: 'tracks',
  tracks: paths.map(({ delayNs, gainDb, dopplerHz }) => ({
    points: [0, 0.5, 1].map((timeS) => [timeS, delayNs + 100, gainDb, dopplerHz]),
  })),
});

test.each([
  ['listed paths', { model: 'paths', paths: LISTED }],
  ['tracks', asTracks(LISTED)],
])('of %s the weakest goes, and its share of the power is stated', (_, model) => {
  const channel = keeping(scenarioSchema.parse({ version: 1, durationS: 1, links: [{ channel: model }] }), 2);
  channel.compute(2500);
  expect([...channel.model.paths.dopplersHz.subarray(0, 2)]).toEqual([-300, 90]);
  expect(channel.facts).toMatchObject({
    activePaths: 2,
    meanGain: expect.closeTo(1.1, 5),
    omittedPowerShare: expect.closeTo(0.01 / 1.11, 7),
    droppedPowerShare: expect.closeTo(0.01 / 1.11, 7),
  });
});

test('the window of drifting paths begins at the earliest, whichever has taken the lead', () => {
  const paths = randomPaths(40, 300, 2000, 3).map((path) => ({ ...path, delayNs: path.delayNs + 5000 }));
  const { model } = new Channel(pathsScenario(paths, { drift: true }));
  for (const timeS of [0, 0.05, 0.3, 1, 9]) {
    model.update(timeS);
    const delaysNs = paths.map(({ delayNs, dopplerHz }) => delayNs - (dopplerHz / 5.9) * timeS);
    expect(model.paths.baseDelayNs).toBeCloseTo(Math.min(...delaysNs), 6);
  }
});

test('a street keeps its direct line and strongest echoes, and the stated loss is the error made', () => {
  const buildings = [box(-80, 8, 80, 20), box(-80, -20, 80, -8)].map((outline) => ({ outline }));
  const scenario = scenarioOf({ tx: [-30, 1], rx: [30, -1], scene: { buildings }, parameters: {} });
  const shares = [];
  const errors = [];
  for (let seed = 1; seed <= 12; seed++) {
    const [all, some] = [undefined, 100].map((count) => keeping({ ...scenario, seed }, count));
    const [allPaths, somePaths] = [all, some].map(({ model }) => pathsAt(model, 0.01));
    const echoes = allPaths.filter((path) => !isRay(path)).sort((a, b) => b.power - a.power);
    expect(echoes.length).toBeGreaterThan(300);
    const ids = (paths) => new Set(paths.map(({ id }) => id));
    expect(ids(somePaths)).toEqual(ids([...echoes.slice(0, 100), ...allPaths.filter(isRay)]));

    const [full, thinned] = [all, some].map((channel) => channel.compute(39).coefficients);
    const share = powerOf(echoes.slice(100)) / powerOf(allPaths);
    expect(some.facts.omittedPowerShare / share).toBeCloseTo(1, 3);
    shares.push(share);
    errors.push(10 ** (errorsDb(thinned, full).mean / 10));
  }
  const total = (values) => values.reduce((sum, value) => sum + value);
  expect(Math.abs(toDb(total(errors) / total(shares)))).toBeLessThan(2);
});
