import { expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { BandGainMeter } from '../../src/core/signal/band-gain.ts';
import { pathsScenario, randomPaths, toDb } from '../basis/truth.ts';

const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** The mean of |H(f)|² over the band, from the paths:  Σ Σ a·b*·sinc(B·(τa − τb)). */
function exactGain(paths, bandwidthHz, timeS) {
  let gain = 0;
  for (const a of paths) {
    for (const b of paths) {
      const cycles = (a.phaseDeg - b.phaseDeg) / 360 + (a.dopplerHz - b.dopplerHz) * timeS;
      const overlap = sinc((bandwidthHz * (a.delayNs - b.delayNs)) / 1e9);
      gain += 10 ** ((a.gainDb + b.gainDb) / 20) * Math.cos(2 * Math.PI * cycles) * overlap;
    }
  }
  return gain;
}

test.each([
  ['one path at −130 dB', [{ delayNs: 137.5, dopplerHz: -830, gainDb: -130 }], 20e6],
  ['two paths that beat', [{ dopplerHz: 2000 }, { delayNs: 30, dopplerHz: -2000, gainDb: -2 }], 20e6],
  ['twenty paths', randomPaths(20, 1600, 2100, 1), 20e6],
  ['twenty paths at 23.04 MS/s', randomPaths(20, 1600, 2100, 2), 23.04e6],
])('the gain of %s is within 0.02 dB of the closed form', (_, listed, sampleRateHz) => {
  const scenario = pathsScenario(listed, { radio: { sampleRateHz } });
  const channel = new Channel(scenario);
  const { taps, regionSamples } = channel.design;
  const meter = new BandGainMeter(channel.basis.functions, taps, 10e6 / sampleRateHz);
  for (const region of [0, 1, 777]) {
    for (const m of [0, 1234, regionSamples - 1]) {
      const timeS = (region * regionSamples + m) / sampleRateHz;
      const expected = exactGain(scenario.links[0].channel.paths, 10e6, timeS);
      expect(Math.abs(toDb(meter.measure(channel.compute(region), m) / expected))).toBeLessThan(0.02);
    }
  }
});
