import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyFrame } from '../../src/core/basis/frame.ts';
import { Converters } from '../../src/core/fpga/converters.ts';
import { CoreModel } from '../../src/core/fpga/model.ts';
import { limitsOf, misfit, USUAL_BUILD } from '../../src/core/fpga/sizes.ts';
import { toFrameWords } from '../../src/core/fpga/words.ts';
import { Random } from '../../src/core/math/random.ts';
import { ReferenceConvolver } from '../../src/core/signal/reference-convolver.ts';
import { channelOf } from './support.ts';

const LIMITS = limitsOf(USUAL_BUILD);

for (const name of ['crossing', 'highway', 'one-path']) {
  test(`fixed point is within −60 dB of floating point on ${name}, with the input at −12 dBFS`, async () => {
    const channel = await channelOf(name);
    const { design, basis } = channel;
    const converters = new Converters(new CoreModel(LIMITS), design, basis.functions);
    const reference = new ReferenceConvolver(basis.functions, design.taps);
    const random = new Random(name);
    let worstDb = -Infinity;
    for (const first of [0, 5000, 15_000]) {
      const start = first * design.regionSamples + 100;
      const frames = [first, first + 1].map((region) => structuredClone(channel.compute(region)));
      const input = { start, pairs: Float32Array.from({ length: 16_000 }, () => 7 * random.normal()) };
      const [fixed, float] = [0, 1].map(() => ({ start: start + 50, pairs: new Float32Array(18_000) }));
      await converters.filter(frames, input, fixed);
      for (const frame of frames) reference.apply(frame, input, float);
      const error = Math.hypot(...fixed.pairs.map((value, i) => value - float.pairs[i]));
      worstDb = Math.max(worstDb, 20 * Math.log10(error / Math.hypot(...float.pairs)));
    }
    expect(worstDb).toBeLessThan(-60);
  });
}

test('a frame keeps 23 bits of its largest value over 260 dB of gain', () => {
  const values = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 11, maxLength: 11 });
  const property = fc.property(values, fc.double({ min: -8, max: 5, noNaN: true }), (others, decades) => {
    const frame = emptyFrame(3, 2);
    frame.coefficients.set([1000, ...others].map((value) => value / 1000));
    const gain = 10 ** decades;
    const [, scale, ...mantissas] = toFrameWords(frame, gain);
    mantissas.forEach((word, i) => {
      const value = ((word << 7) >> 7) * 2 ** (-5 - ((scale >> 16) & 63));
      expect(Math.abs(value / gain - frame.coefficients[i])).toBeLessThan(2 ** -23);
    });
  });
  fc.assert(property, { seed: 1 });
});

test('a link that does not fit is told what to change', () => {
  const link = { taps: 40, dimensions: 6, regionSamples: 5120, maxCommonDelaySamples: 952 };
  expect(misfit(link, LIMITS)).toBeUndefined();
  expect(misfit({ ...link, taps: 41 }, LIMITS)).toMatch(/41 taps.*FPGA's 40.*maxDelayNs/);
  expect(misfit({ ...link, maxCommonDelaySamples: 953 }, LIMITS)).toMatch(/953 delay samples/);
  expect(misfit({ ...link, regionSamples: 48 }, LIMITS)).toMatch(/49 samples a region/);
});
