import { describe, expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { Random } from '../../src/core/math/random.ts';
import { bundled, LIGHT_MPS, modelOf, pathsAt, range, REGION_S, WAVELENGTH_M } from './support.ts';

const byId = (paths) => new Map(paths.map((path) => [path.id, path]));
const worst = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

test('head-on cars and an echo off a third have the Doppler shifts of the textbook', () => {
  const drive = (id, x, speedMps) => ({
    id,
    heightM: 1,
    waypoints: [
      [0, x, 0],
      [2, x + 2 * speedMps, 0],
    ],
  });
  const scene = { vehicles: [drive('tx', 0, 30), drive('rx', 150, -20), drive('ahead', 250, 10)] };
  const [tx, rx] = ['tx', 'rx'].map((vehicle) => ({ vehicle, heightM: 0.7 }));
  const [echo, line] = pathsAt(modelOf({ tx, rx, scene }), 1);
  expect(line.dopplerHz).toBeCloseTo((30 + 20) / WAVELENGTH_M, 2);
  expect(echo.dopplerHz).toBeCloseTo((30 - 10 - (10 + 20)) / WAVELENGTH_M, 2);
  expect(echo.delayNs).toBeCloseTo((1e9 * (230 + 130)) / LIGHT_MPS, 2);
});

describe.each(['crossing', 'highway', 'rural'])('%s', (name) => {
  const TIMES_S = range(0.0199, 16, 0.76);

  test('Doppler is −d(length)/dt/λ, and lies inside the window', async () => {
    const { model, design } = new Channel(await bundled(name));
    for (const timeS of TIMES_S) {
      const [before, now, after] = [-0.005, 0, 0.005].map((offsetS) => byId(pathsAt(model, timeS + offsetS)));
      const lasting = [...now.values()].filter(({ id }) => before.has(id) && after.has(id));
      const errorsHz = lasting.map(({ id, dopplerHz }) => {
        const rateMps = ((after.get(id).delayNs - before.get(id).delayNs) * 1e-9 * LIGHT_MPS) / 0.01;
        return dopplerHz + rateMps / WAVELENGTH_M;
      });
      expect(lasting.length).toBeGreaterThan(10);
      expect(worst(errorsHz)).toBeLessThan(1);
      expect(worst(lasting.map(({ dopplerHz }) => dopplerHz))).toBeLessThan(design.maxDopplerHz);
    }
  });

  test('every phase runs on from one region into the next, also across a survey', async () => {
    const { model } = new Channel(await bundled(name));
    for (const timeS of TIMES_S) {
      const [first, second] = [timeS, timeS + REGION_S].map((t) => byId(pathsAt(model, t)));
      const phaseAt = ({ re, im, dopplerHz }, offsetS) =>
        Math.atan2(im, re) + 2 * Math.PI * dopplerHz * offsetS;
      const jumps = [...first.values()]
        .filter(({ id, power }) => power > 0 && second.get(id)?.power > 0)
        .map((path) =>
          Math.sin((phaseAt(path, REGION_S / 2) - phaseAt(second.get(path.id), -REGION_S / 2)) / 2),
        );
      expect(jumps.length).toBeGreaterThan(10);
      expect(2 * worst(jumps)).toBeLessThan(1e-4);
    }
  });

  test('a frame depends on its region alone', async () => {
    const scenario = await bundled(name);
    const [inOrder, shuffled] = [new Channel(scenario), new Channel(scenario)];
    const regions = range(27_000, 33_000);
    const frames = regions.map((region) => structuredClone(inOrder.compute(region)));
    const random = new Random('order');
    for (let jump = 0, i = 0; jump < 60; jump++) {
      // Short hops reuse some of the surveys, and long ones none.
      if (jump % 10 === 0) shuffled.compute(random.uint32() % 60_000);
      i = (i + regions.length + Math.round(random.uniform(-100, 350))) % regions.length;
      expect(shuffled.compute(regions[i])).toEqual(frames[i]);
    }
  });

  test('the reverse link has the same paths', async () => {
    const scenario = await bundled(name);
    const [link] = scenario.links;
    scenario.links.push({ ...link, id: 'reverse', tx: link.rx, rx: link.tx });
    const models = [0, 1].map((index) => new Channel(scenario, index).model);
    for (const timeS of TIMES_S) {
      const [there, back] = models.map((model) => pathsAt(model, timeS));
      expect(back).toHaveLength(there.length);
      const gainErrors = there.map(
        ({ re, im, power }, i) => Math.hypot(re - back[i].re, im - back[i].im) / (Math.sqrt(power) || 1),
      );
      expect(worst(gainErrors)).toBeLessThan(1e-4);
      expect(worst(there.map(({ delayNs }, i) => delayNs - back[i].delayNs))).toBeLessThan(1e-3);
      expect(worst(there.map(({ dopplerHz }, i) => dopplerHz - back[i].dopplerHz))).toBeLessThan(1e-3);
    }
  });
});

test('paths fade in and out: none changes by 2 % of its peak from one region to the next', async () => {
  const { model } = new Channel(await bundled('crossing'));
  const { paths } = model;
  const tracks = new Map();
  const regions = range(24_000, 40_000);
  for (const region of regions) {
    model.update(region * REGION_S);
    for (let slot = 0; slot < paths.count; slot++) {
      const amplitude = Math.hypot(paths.gains[2 * slot], paths.gains[2 * slot + 1]);
      const id = paths.ids[slot];
      if (!tracks.has(id))
        tracks.set(id, {
          first: region,
          last: region,
          amplitude: region > regions[0] ? 0 : amplitude,
          peak: 0,
          step: 0,
        });
      const track = tracks.get(id);
      const missed = region - track.last > 1;
      const step = missed ? Math.max(amplitude, track.amplitude) : Math.abs(amplitude - track.amplitude);
      track.step = Math.max(track.step, step);
      track.peak = Math.max(track.peak, amplitude);
      track.amplitude = amplitude;
      track.last = region;
    }
  }
  const ended = [...tracks.values()].filter(({ last }) => last < regions.at(-1));
  const begun = [...tracks.values()].filter(({ first }) => first > regions[0] && first < regions.at(-80));
  expect(Math.min(ended.length, begun.length)).toBeGreaterThan(5);
  expect(worst([...begun, ...ended].map(({ step, peak }) => step / peak))).toBeLessThan(0.02);
  expect(worst(ended.map(({ amplitude, peak }) => amplitude / peak))).toBeLessThan(0.02);
});

test('the seed decides the scatterers', async () => {
  const scenario = await bundled('crossing');
  const [first, again, other] = [1, 1, 2].map((seed) => new Channel({ ...scenario, seed }).compute(30_000));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});
