import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { Resampler } from '../../src/core/signal/resampler.ts';

const resampler = (inputRateHz, outputRateHz, cutoffHz = 5e6) =>
  new Resampler({ inputRateHz, outputRateHz, cutoffHz, halfSpanS: 1.2e-6 });

const tone = (hz, rateHz, samples) =>
  Float32Array.from({ length: 2 * samples }, (_, i) =>
    (i & 1 ? Math.sin : Math.cos)((2 * Math.PI * hz * (i >> 1)) / rateHz),
  );

const power = (values) => values.reduce((sum, value) => sum + value * value, 0);
const errorDb = (actual, expected) =>
  10 * Math.log10(power(actual.map((value, i) => value - expected[i])) / power(expected));

/** The middle half, away from the filter's transients. */
const middle = (values) => values.subarray(2 * (values.length >> 3), 6 * (values.length >> 3));

function resampleTone(hz, inputRateHz, outputRateHz) {
  const converter = resampler(inputRateHz, outputRateHz);
  const output = new Float32Array(2 * converter.outputSamples(5000));
  converter.resample(tone(hz, inputRateHz, 5000), output);
  return output;
}

const RATES_HZ = [12e6, 20e6, 23.04e6, 30.72e6, 61_234_567, 400e6];

test.each(RATES_HZ)('tones in the pass band go to and from %i S/s unchanged and undelayed', (rateHz) => {
  for (const hz of [0, 1.3e6, -4.1e6]) {
    const up = resampleTone(hz, 10e6, rateHz);
    expect(errorDb(middle(up), middle(tone(hz, rateHz, up.length / 2)))).toBeLessThan(-55);
    const down = resampleTone(hz, rateHz, 10e6);
    expect(errorDb(middle(down), middle(tone(hz, 10e6, down.length / 2)))).toBeLessThan(-55);
  }
});

test.each(RATES_HZ)('tones in the stop band at %i S/s are removed', (rateHz) => {
  for (const hz of [5.9e6, -5.95e6, 0.495 * rateHz]) {
    const output = middle(resampleTone(hz, rateHz, 10e6));
    expect(10 * Math.log10((2 * power(output)) / output.length)).toBeLessThan(-60);
  }
});

test('the kernel equals the defining sum at any ratio and length, ends included', () => {
  const rate = fc.integer({ min: 10e6, max: 100e6 });
  fc.assert(
    fc.property(rate, fc.boolean(), fc.integer({ min: 1, max: 5000 }), (rateHz, up, samples) => {
      const converter = up ? resampler(10e6, rateHz) : resampler(rateHz, 10e6);
      const random = new Random(samples);
      const input = Float32Array.from({ length: 2 * samples }, () => random.normal());
      const actual = new Float32Array(2 * Math.min(5000, converter.outputSamples(samples) + 300));
      const expected = actual.slice();
      converter.resample(input, actual);
      converter.resampleReference(input, expected);
      expect(errorDb(actual, expected)).toBeLessThan(-90);
    }),
    { numRuns: 25 },
  );
});

test('an output far longer than the input ends in zeros', () => {
  const output = new Float32Array(40_000).fill(1);
  resampler(10e6, 20e6).resample(tone(0, 10e6, 100), output);
  expect(power(output.subarray(500))).toBe(0);
});

test('impossible settings are refused', () => {
  expect(() => resampler(0, 10e6)).toThrow(/inputRateHz/);
  expect(() => resampler(20e6, NaN)).toThrow(/outputRateHz/);
  expect(() => resampler(20e6, 10e6, 6e6)).toThrow(/half the lower/);
});
