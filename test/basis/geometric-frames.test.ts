import { expect, test } from 'vitest';
import { timingOf } from '../../src/core/scenario/span.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { emulator, report } from './emulate.ts';
import { errorsDb, exactOutput, toDb, tonesAcross } from './truth.ts';

const TONES = tonesAcross(10e6, 5);
const INSTANTS = 8;

/** The model's paths, taken from their values at `middleS` back to time 0. */
function listedPaths({ count, gains, baseDelayNs, excessDelaysNs, dopplersHz }, middleS, carrierHz) {
  return Array.from({ length: count }, (_, p) => {
    const cycles = dopplersHz[p] * middleS;
    return {
      delayNs: baseDelayNs + excessDelaysNs[p] + (1e9 * cycles) / carrierHz,
      dopplerHz: dopplersHz[p],
      gainDb: toDb(gains[2 * p] ** 2 + gains[2 * p + 1] ** 2),
      phaseDeg: (180 / Math.PI) * Math.atan2(gains[2 * p + 1], gains[2 * p]) - 360 * (cycles % 1),
    };
  });
}

test.each(['crossing', 'highway', 'rural'])(
  'the frames of %s are within −60 dB of a direct sum over all its paths',
  async (name) => {
    const { scenario } = await loadScenario(name);
    const { channel, design, output } = emulator(scenario);
    const { regionSamples, sampleRateHz, carrierHz } = design;
    const lastRegion = Math.ceil((timingOf(scenario).durationS * sampleRateHz) / regionSamples) - 1;
    let mean = -Infinity;
    let mostPaths = 0;
    for (let i = 0; i < INSTANTS; i++) {
      const region = Math.round((lastRegion * i) / (INSTANTS - 1));
      const actual = output(region, TONES);
      const paths = listedPaths(channel.model.paths, channel.middleS(region), carrierHz);
      const expected = exactOutput(paths, true, TONES, design, region * regionSamples, regionSamples);
      mean = Math.max(mean, errorsDb(actual, expected).mean);
      mostPaths = Math.max(mostPaths, paths.length);
      expect(channel.compute(region).commonDelaySamples).toBeLessThanOrEqual(design.maxCommonDelaySamples);
    }
    report(`${name}, up to ${mostPaths} paths`, { mean });
    expect(mostPaths).toBeGreaterThan(50);
    expect(mean).toBeLessThan(-60);
  },
);
