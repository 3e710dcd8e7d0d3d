import fc from 'fast-check';
import { setFlagsFromString } from 'node:v8';
import { expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { createConvolver } from '../../src/core/signal/convolver.ts';
import { CubicConvolver } from '../../src/core/signal/cubic-convolver.ts';
import { FilterBankConvolver } from '../../src/core/signal/filter-bank-convolver.ts';
import { ReferenceConvolver } from '../../src/core/signal/reference-convolver.ts';
import { hasRelaxedSimd, SimdConvolver } from '../../src/core/signal/simd-convolver.ts';
import { errorsDb, noise, pathsScenario, randomPaths } from '../basis/truth.ts';

function run(convolver, frame, input, start, count) {
  const output = { start, pairs: new Float32Array(2 * count) };
  convolver.apply(frame, input, output);
  return output.pairs;
}

/** Straight lines, which the SIMD convolver follows exactly. */
const lineBasis = (length) => [
  new Float64Array(length).fill(1),
  Float64Array.from({ length }, (_, m) => 1 - (2 * m) / length),
  Float64Array.from({ length }, (_, m) => m / length),
];

test("the reference takes each tap at the output's time, after the common delay", () => {
  const basis = [Float64Array.of(1, 2, 3, 4)];
  const frame = { region: 1, commonDelaySamples: 2, coefficients: Float32Array.of(1, 0, 0, 10) };
  const impulse = { start: 3, pairs: Float32Array.of(1, 0) };
  const output = run(new ReferenceConvolver(basis, 2), frame, impulse, 4, 4);
  expect([...output]).toEqual([0, 0, 2, 0, 0, 30, 0, 0]);
});

test('SIMD equals the reference for any sizes, also where the input ends inside the region', () => {
  const sizes = fc.record({
    length: fc.integer({ min: 32, max: 700 }),
    taps: fc.integer({ min: 1, max: 70 }),
    groups: fc.integer({ min: 1, max: 8 }),
    region: fc.constantFrom(0, 1, 4_000_000_000),
    commonDelaySamples: fc.nat(10),
    inputOffset: fc.integer({ min: -100, max: 10 }),
  });
  fc.assert(
    fc.property(sizes, ({ length, taps, groups, region, commonDelaySamples, inputOffset }) => {
      const basis = lineBasis(length);
      const frame = { region, commonDelaySamples, coefficients: noise(6 * taps, 'taps') };
      const input = { start: region * length + inputOffset, pairs: noise(2 * (length + 80), 'input') };
      const [actual, expected] = [
        new SimdConvolver(basis, taps, 32 * groups),
        new ReferenceConvolver(basis, taps),
      ].map((convolver) => run(convolver, frame, input, region * length, length));
      expect(errorsDb(actual, expected).peak).toBeLessThan(-100);
    }),
  );
});

test('the cubic convolver follows cubics exactly, also in a short last block', () => {
  for (const length of [32, 97, 98, 99, 100, 333]) {
    const basis = [0, 1, 2, 3].map((power) =>
      Float64Array.from({ length }, (_, m) => ((4 * m) / length - 1.5) ** power),
    );
    const frame = { region: 2, commonDelaySamples: 3, coefficients: noise(8 * 9, 'taps') };
    const input = { start: 2 * length - 20, pairs: noise(2 * (length + 20), 'input') };
    const [actual, expected] = [new CubicConvolver(basis, 9, 96), new ReferenceConvolver(basis, 9)].map(
      (convolver) => run(convolver, frame, input, 2 * length, length),
    );
    expect(errorsDb(actual, expected).peak).toBeLessThan(-100);
  }
});

test.each([
  [300, -60, SimdConvolver, 15],
  [2187, -60, SimdConvolver, 15],
  [6000, -60, SimdConvolver, 15],
  [2187, -75, SimdConvolver, 15],
  [7000, -60, CubicConvolver, 40],
  [20_000, -60, CubicConvolver, 40],
  [31_000, -60, CubicConvolver, 40],
  [3000, -85, CubicConvolver, 40],
])('at %i Hz the pieces cost far less than a target of %i dB', (dopplerHz, errorTargetDb, Kind, marginDb) => {
  const channel = new Channel(pathsScenario([{ delayNs: 20, dopplerHz }], { emulator: { errorTargetDb } }));
  const { functions } = channel.basis;
  const { taps } = channel.design;
  const convolver = createConvolver(functions, taps, dopplerHz / 20e6, errorTargetDb);
  const input = { start: 0, pairs: noise(4 * 5120, 'input') };
  const [actual, expected] = [convolver, new ReferenceConvolver(functions, taps)].map((each) =>
    run(each, channel.compute(1), input, 5120, 5120),
  );
  expect(convolver).toBeInstanceOf(Kind);
  expect(errorsDb(actual, expected).mean).toBeLessThan(errorTargetDb - marginDb);
});

test('taps that turn too fast for cubics go to the filter bank, which equals the reference', () => {
  const channel = new Channel(
    pathsScenario(randomPaths(12, 1600, 90_000, 1), { emulator: { regionUs: 64 } }),
  );
  const { functions } = channel.basis;
  const { taps, maxDopplerHz } = channel.design;
  const convolver = createConvolver(functions, taps, maxDopplerHz / 20e6, -60);
  const input = { start: 0, pairs: noise(4 * 1280, 'input') };
  const [actual, expected] = [convolver, new ReferenceConvolver(functions, taps)].map((each) =>
    run(each, channel.compute(1), input, 1200, 1400),
  );
  expect(convolver).toBeInstanceOf(FilterBankConvolver);
  expect(errorsDb(actual, expected).peak).toBeLessThan(-110);
});

test('relaxed SIMD changes only the rounding, and only where it is asked for', () => {
  const channel = new Channel(pathsScenario(randomPaths(12, 1600, 2100, 1)));
  const input = { start: 0, pairs: noise(2 * 5120, 'input') };
  const convolve = (rounding) => {
    const convolver = createConvolver(channel.basis.functions, channel.design.taps, 1e-4, -60, rounding);
    return run(convolver, channel.compute(0), input, 0, 5120);
  };
  const before = convolve();
  // Node 20 has it behind a flag.
  if (!hasRelaxedSimd()) setFlagsFromString('--experimental-wasm-relaxed-simd');
  expect(hasRelaxedSimd()).toBe(true);
  expect(convolve()).toEqual(before);
  expect(errorsDb(convolve('fastest'), before).peak).toBeLessThan(-110);
});

test.each([2100, 9000, 90_000])(
  'at %i Hz the result is the same to the bit however the signal is cut',
  (dopplerHz) => {
    const emulator = { regionUs: dopplerHz > 30_000 ? 64 : 256 };
    const channel = new Channel(pathsScenario(randomPaths(12, 1600, dopplerHz, 1), { emulator }));
    const { taps, regionSamples } = channel.design;
    const convolver = createConvolver(channel.basis.functions, taps, dopplerHz / 20e6, -60);
    const frames = [0, 1, 2].map((region) => structuredClone(channel.compute(region)));
    const length = 3 * regionSamples;
    const signal = noise(2 * length, 'input');

    const inPieces = (cuts) => {
      const result = new Float32Array(2 * length);
      const edges = [0, ...cuts.toSorted((a, b) => a - b), length];
      for (let i = 1; i < edges.length; i++) {
        const start = Math.max(0, edges[i - 1] - frames[0].commonDelaySamples - (taps - 1));
        const input = { start, pairs: signal.subarray(2 * start, 2 * edges[i]) };
        const output = { start: edges[i - 1], pairs: result.subarray(2 * edges[i - 1], 2 * edges[i]) };
        for (const frame of frames) convolver.apply(frame, input, output);
      }
      return result;
    };
    const whole = inPieces([]);
    const cuts = fc.array(
      fc.oneof(fc.nat(length), fc.integer({ min: regionSamples - 1, max: regionSamples + 1 })),
      { maxLength: 20 },
    );
    fc.assert(
      fc.property(cuts, (each) => inPieces(each).every((value, i) => value === whole[i])),
      { numRuns: 40 },
    );
  },
);
