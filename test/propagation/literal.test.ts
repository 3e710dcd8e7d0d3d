import { expect, test } from 'vitest';
import { LiteralGeometry } from '../../bench/literal-geometry.ts';
import {
  LiteralProjection,
  PRECURSOR_TAPS,
  REGION_SAMPLES,
  SAMPLE_RATE_HZ,
  TAPS,
  TIME_DIMENSIONS,
} from '../../bench/literal-projection.ts';
import { crossingWith } from '../../bench/paths-scene.ts';
import { Channel } from '../../src/core/channel.ts';
import { bundled, isRay, pathsAt, range, toDb } from './support.ts';

function bothMethods(scenario) {
  const { model, design } = new Channel(scenario);
  return { model, design, literal: new LiteralGeometry(model.world, scenario.scene, design.maxDelayNs) };
}

/** Of the scattered paths' complex gains, over their power. */
function differenceDb(paths, expected) {
  const wanted = new Map(expected.filter((path) => !isRay(path)).map((path) => [path.id, path]));
  const power = [...wanted.values()].reduce((sum, path) => sum + path.power, 0);
  let error = 0;
  for (const { id, re, im } of paths.filter((path) => !isRay(path))) {
    error += (re - (wanted.get(id)?.re ?? 0)) ** 2 + (im - (wanted.get(id)?.im ?? 0)) ** 2;
    wanted.delete(id);
  }
  return toDb([...wanted.values()].reduce((sum, path) => sum + path.power, error) / power);
}

test.each([0, 2, 4, 6, 8, 10, 12, 14])(
  'the crossing, frozen at %d s, has the paths of a search of every obstacle',
  async (timeS) => {
    const scenario = await bundled('crossing');
    const { traffic } = new Channel(scenario).model.world;
    traffic.moveTo(timeS);
    traffic.vehicles.forEach(({ x, y, heading }, i) => {
      scenario.scene.vehicles[i].waypoints = [[0, x, y, (heading * 180) / Math.PI]];
    });
    scenario.emulator.maxDelayNs = 4000;
    const { model, literal } = bothMethods(scenario);
    const [paths, expected] = [model, literal].map((method) =>
      pathsAt(method, 0).filter((path) => !isRay(path)),
    );
    expect(paths.map(({ id }) => id)).toEqual(expected.map(({ id }) => id));
    expect(differenceDb(paths, expected)).toBeLessThan(-90);
  },
);

test('in motion, the surveys stay close to finding every gain in every region', () => {
  const { model, literal } = bothMethods(crossingWith(1.1));
  for (const timeS of range(0.107, 4, 0.25)) {
    const [paths, expected] = [model, literal].map((method) => pathsAt(method, timeS));
    expect(paths.length).toBeGreaterThanOrEqual(617);
    expect(differenceDb(paths, expected)).toBeLessThan(-20);
    const dopplersHz = new Map(paths.map(({ id, dopplerHz }) => [id, dopplerHz]));
    expect(expected.filter(({ id, dopplerHz }) => Math.abs(dopplersHz.get(id) - dopplerHz) > 1e-3)).toEqual(
      [],
    );
  }
});

test("the literal method's frames are the direct sum over its paths, under the Hann window", () => {
  const { literal, design } = bothMethods(crossingWith(1.1));
  expect(design).toMatchObject({ taps: TAPS, dimensions: TIME_DIMENSIONS, regionSamples: REGION_SAMPLES });
  const projection = new LiteralProjection();
  const hann = (x) => Math.sin(Math.PI * x) / (2 * Math.PI * x * (1 - x * x));
  for (const timeS of [0.3, 2.1, 3.9]) {
    const paths = pathsAt(literal, timeS);
    const { coefficients, commonDelaySamples } = projection.project(literal.paths, 0);
    let [error, power] = [0, 0];
    for (const m of [0, 1000, 2560, REGION_SAMPLES - 1]) {
      for (let tap = 0; tap < TAPS; tap++) {
        let [sumRe, sumIm] = [0, 0];
        for (const { re, im, delayNs, dopplerHz } of paths) {
          const weight = hann(commonDelaySamples + tap - PRECURSOR_TAPS - (delayNs * SAMPLE_RATE_HZ) / 1e9);
          const phase = (2 * Math.PI * dopplerHz * (m - (REGION_SAMPLES - 1) / 2)) / SAMPLE_RATE_HZ;
          sumRe += weight * (re * Math.cos(phase) - im * Math.sin(phase));
          sumIm += weight * (re * Math.sin(phase) + im * Math.cos(phase));
        }
        power += sumRe ** 2 + sumIm ** 2;
        projection.basis.functions.forEach((values, d) => {
          sumRe -= values[m] * coefficients[2 * (tap * TIME_DIMENSIONS + d)];
          sumIm -= values[m] * coefficients[2 * (tap * TIME_DIMENSIONS + d) + 1];
        });
        error += sumRe ** 2 + sumIm ** 2;
      }
    }
    expect(toDb(error / power)).toBeLessThan(-60);
  }
});
