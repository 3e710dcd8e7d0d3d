import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flatDelayFilter } from '../../src/core/basis/delay-filter.ts';
import { Channel } from '../../src/core/channel.ts';
import { errorsDb, pathsScenario, randomPaths } from './truth.ts';

/**
 * Υ by its definition, without tables: each path's taps at every sample of the region, with the delay
 * of that very sample, projected on each basis function.
 */
function plainProjection({ design, basis, model: { paths } }, commonDelaySamples) {
  const { regionSamples, sampleRateHz, carrierHz, dimensions, filterTaps } = design;
  const filter = flatDelayFilter(filterTaps, design.bandwidthHz / 2 / sampleRateHz);
  const energies = basis.functions.map((values) => values.reduce((sum, value) => sum + value * value, 0));
  const coefficients = new Float64Array(2 * design.taps * dimensions);
  for (let p = 0; p < paths.count; p++) {
    const delayS = (paths.baseDelayNs + paths.excessDelaysNs[p]) / 1e9;
    const delay = delayS * sampleRateHz + design.advanceSamples - commonDelaySamples;
    const first = Math.floor(delay);
    for (let m = 0; m < regionSamples; m++) {
      const cycles = (paths.dopplersHz[p] * (m - (regionSamples - 1) / 2)) / sampleRateHz;
      const [cos, sin] = [Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)];
      const re = paths.gains[2 * p] * cos - paths.gains[2 * p + 1] * sin;
      const im = paths.gains[2 * p] * sin + paths.gains[2 * p + 1] * cos;
      const drift = design.projectsDrift ? (cycles / carrierHz) * sampleRateHz : 0;
      filter(delay - first - drift).forEach((tap, k) => {
        for (let d = 0; d < dimensions; d++) {
          const at = 2 * ((first + k) * dimensions + d);
          coefficients[at] += (re * tap * basis.functions[d][m]) / energies[d];
          coefficients[at + 1] += (im * tap * basis.functions[d][m]) / energies[d];
        }
      });
    }
  }
  return coefficients;
}

test('the kernel equals the plain projection, for any number of paths, taps and dimensions', () => {
  const cases = fc.record({
    count: fc.integer({ min: 1, max: 9 }),
    maxDopplerHz: fc.constantFrom(200, 900, 2100, 5000),
    sampleRateHz: fc.constantFrom(1.5e6, 2e6, 2.304e6),
    drift: fc.boolean(),
    region: fc.nat(500),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(cases, ({ count, maxDopplerHz, sampleRateHz, drift, region, seed }) => {
      // A tenth of the reference design's rates: the same drift in samples, in a shorter region.
      const radio = { carrierHz: 5.9e8, bandwidthHz: 1e6, sampleRateHz };
      const paths = randomPaths(count, 16_000, maxDopplerHz, seed);
      const channel = new Channel(pathsScenario(paths, { drift, radio, durationS: 0.2 }));
      const frame = channel.compute(region);
      const expected = plainProjection(channel, frame.commonDelaySamples);
      expect(errorsDb(frame.coefficients, expected).mean).toBeLessThan(-78);
      expect(channel.projector.activePaths).toBe(count);
    }),
    { numRuns: 30 },
  );
});

test('a frame does not depend on the regions computed before it', () => {
  const scenario = pathsScenario(randomPaths(7, 1600, 2100, 1), { drift: true });
  const used = new Channel(scenario);
  for (const region of [9000, 3, 20_000]) used.compute(region);
  expect(used.compute(41)).toEqual(new Channel(scenario).compute(41));
});
