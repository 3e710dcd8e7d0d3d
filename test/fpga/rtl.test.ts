import { describe, expect } from 'vitest';
import { USUAL_BUILD } from '../../src/core/fpga/sizes.ts';
import { realOf, sampleWord, toBasisWords, toFrameWords } from '../../src/core/fpga/words.ts';
import { Random } from '../../src/core/math/random.ts';
import { makeTarget } from '../../src/main/fpga/build.ts';
import { REQUESTS } from '../../src/main/fpga/simulator.ts';
import { testWith } from '../support/outside.ts';
import {
  channelOf,
  corePair,
  frameWords,
  randomBasis,
  randomFrame,
  randomSamples,
  verilator,
} from './support.ts';

const test = testWith(...verilator);
const FULL = { taps: 40, dimensions: 8, regionSamples: 200 };
const SMALL = { taps: 3, dimensions: 2, regionSamples: 32 };
const PARALLEL = { taps: 3, dimensions: 2, clocks: 1 };
const isSilent = (words) => words.every((word) => word === 0);

/** Loads a random basis, and queues random frames for these regions. */
async function prepared(shape, regions, seed, build = USUAL_BUILD) {
  const pair = await corePair(build);
  const random = new Random(seed);
  await pair.both('load', shape.taps, randomBasis(random, shape));
  for (const region of regions) await pair.both('queueFrames', randomFrame(random, shape, region));
  return { ...pair, random };
}

/** One tap of gain −2^(19 − shift), in regions of 8 samples. */
async function plainPath(shifts) {
  const pair = await corePair();
  await pair.both('load', 1, [new Int32Array(8).fill(65536)]);
  for (const [region, shift] of shifts.entries())
    await pair.both('queueFrames', frameWords(region, 0, shift, [-(2 ** 24), 0]));
  await pair.both('runUntil', shifts.length);
  return pair;
}

describe('the Verilog equals the model', { timeout: 300_000 }, () => {
  test('on frames of crossing', async () => {
    const channel = await channelOf('crossing');
    const { both, filter, counts } = await corePair();
    await both('load', channel.design.taps, toBasisWords(channel.basis.functions));
    const regions = [0, 1, 2, 9000, 9001, 20_000];
    for (const [i, region] of regions.entries()) {
      const frame = channel.compute(region);
      await both('queueFrames', toFrameWords(frame, 1 / Math.hypot(...frame.coefficients), i));
    }
    await both('runUntil', regions.length);
    const output = await filter(
      randomSamples(new Random(1), regions.length * channel.design.regionSamples, 8000),
    );
    expect(new Set(output).size).toBeGreaterThan(0.99 * output.length);
    expect(await counts()).toMatchObject({ playedRegions: 6, underruns: 0, outputClipped: 0 });
  });

  for (const build of [USUAL_BUILD, PARALLEL]) {
    test(`on random frames and sizes under back-pressure, at ${build.clocks} clocks a sample`, async () => {
      const { rtl, both, filter, counts } = await corePair(build);
      for (let seed = 0; seed < 24; seed++) {
        const random = new Random(seed, 'sizes');
        const upTo = (most) => (seed < 2 ? most : Math.ceil(random.uniform(0, most)));
        const shape = {
          taps: upTo(build.taps),
          dimensions: upTo(build.dimensions),
          regionSamples: 150 + upTo(99),
        };
        const share = (most) => (seed % 4 ? upTo(most) : 0);
        await rtl.ask([REQUESTS.stall, seed + 1, share(240), share(100), share(250)]);
        await both('load', shape.taps, randomBasis(random, shape));
        for (let region = 0; region < 8; region++)
          await both('queueFrames', randomFrame(random, shape, region, rtl.limits.maxCommonDelaySamples));
        await rtl.ask([REQUESTS.idle, 2000]);
        await both('runUntil', 8);
        expect(isSilent(await filter(randomSamples(random, 8 * shape.regionSamples)))).toBe(false);
        expect(await counts()).toMatchObject({ playedRegions: 8, underruns: 0 });
      }
    });

    test(`at the longest delay and the shortest region, at ${build.clocks} clocks a sample`, async () => {
      const words = 2 * build.taps * build.dimensions;
      const shape = { ...build, regionSamples: Math.ceil((words + 10) / build.clocks) };
      const { rtl, both, filter, counts, random } = await prepared(shape, [], 2, build);
      for (let region = 0; region < 80; region++) {
        const frame = randomFrame(random, shape, region, 0);
        frame[1] += region % 3 ? rtl.limits.maxCommonDelaySamples : 0;
        await both('queueFrames', frame);
      }
      await both('runUntil', 80);
      await filter(randomSamples(random, 80 * shape.regionSamples));
      expect(await counts()).toMatchObject({ playedRegions: 80, underruns: 0 });
    });
  }

  test('with a FIFO that is full', async () => {
    const { rtl, both, filter, random } = await prepared(FULL, Array(60).keys(), 3);
    await rtl.ask([REQUESTS.idle, 40_000]);
    expect(await rtl.read('fillWords')).toBe(await rtl.read('fifoWords'));
    await both('runUntil', 60);
    await filter(randomSamples(random, 60 * FULL.regionSamples));
    expect([await rtl.read('fillWords'), await rtl.read('underruns')]).toEqual([0, 0]);
  });

  test('after a reset with samples and frames inside', async () => {
    const { rtl, both, filter, counts, random } = await prepared(FULL, [0, 1, 2], 4);
    await both('runUntil', 3);
    await rtl.ask([REQUESTS.filter, 250], randomSamples(random, 300));
    await rtl.ask([REQUESTS.reset]);
    expect(Object.values(await rtl.counts())).toEqual([0, 0, 0, 0, 0, 0]);
    expect(isSilent(await rtl.filter(randomSamples(random, 50)))).toBe(true);
    await both('load', FULL.taps, randomBasis(random, FULL));
    await both('queueFrames', randomFrame(random, FULL, 0));
    await both('runUntil', 1);
    expect(isSilent(await filter(randomSamples(random, 200)))).toBe(false);
    expect((await counts()).underruns).toBe(0);
  });

  test('through underruns: silent before the first frame, then 256 repeats, then silent', async () => {
    const { both, filter, counts, random } = await prepared(SMALL, [2], 5);
    const regions = (count) => filter(randomSamples(random, 32 * count, 4000));
    await both('runUntil', 1000);
    expect(isSilent(await regions(2))).toBe(true);
    await regions(256);
    expect(isSilent(await regions(1))).toBe(false);
    expect(isSilent(await regions(1))).toBe(true);
    for (const region of [3, 259, 261]) await both('queueFrames', randomFrame(random, SMALL, region));
    expect(isSilent(await regions(1))).toBe(true);
    expect(isSilent(await regions(1))).toBe(false);
    expect(await counts()).toMatchObject({ playedRegions: 262, underruns: 260, late: 2 });
  });

  test('when words are lost or a header is out of range', async () => {
    const { both, filter, counts, random } = await prepared(SMALL, [0], 6);
    const frame = (region) => randomFrame(random, SMALL, region);
    const tooLong = frameWords(4, 953, 24, Array(12).fill(1));
    for (const words of [frame(1).subarray(0, 9), frame(2), frame(3).subarray(4), tooLong, frame(5)])
      await both('queueFrames', words);
    await both('runUntil', 6);
    await filter(randomSamples(random, 6 * 32));
    expect(await counts()).toMatchObject({ underruns: 3, rejected: 2, late: 0 });
  });

  test('while the clock stands, and in bypass', async () => {
    const { both, filter, counts, random } = await prepared(SMALL, [0, 1, 2], 7);
    await both('runUntil', 1);
    expect(isSilent((await filter(randomSamples(random, 100))).subarray(32))).toBe(true);
    await both('runUntil', 3);
    await both('setBypass', true);
    const input = randomSamples(random, 40);
    expect(await filter(input)).toEqual(input);
    await both('setBypass', false);
    expect(isSilent(await filter(randomSamples(random, 24)))).toBe(false);
    expect(await counts()).toMatchObject({ playedRegions: 3, underruns: 0 });
  });

  test('in rounding and saturation', async () => {
    const { filter, counts } = await plainPath([19, 20, 18]);
    const through = async (values) =>
      [...(await filter(Int32Array.from(values, (v) => sampleWord(-v, 0))))].map(realOf);
    const values = [0, 1, -1, 3, -3, 16384, -16384, -32767];
    expect(await through(values)).toEqual(values);
    expect(await through(values)).toEqual([0, 1, -1, 2, -2, 8192, -8192, -16384]);
    expect(await through(values)).toEqual([0, 2, -2, 6, -6, 32767, -32768, -32768]);
    expect(await counts()).toMatchObject({ inputClipped: 3, outputClipped: 2 });
  });

  test('with the largest values at every shift', async () => {
    const { both, filter, counts } = await corePair();
    await both('load', 40, Array(8).fill(new Int32Array(70).fill(-65536)));
    for (let shift = 0; shift < 48; shift++)
      await both(
        'queueFrames',
        frameWords(shift, 0, shift, Array(640).fill(shift % 2 ? -(2 ** 24) : 2 ** 24 - 1)),
      );
    await both('runUntil', 48);
    await filter(new Int32Array(48 * 70).fill(sampleWord(-32768, -32768)));
    expect((await counts()).outputClipped).toBeGreaterThan(28 * 70);
  });
});

describe('the Verilog', { timeout: 300_000 }, () => {
  test('has no lint, with all warnings on', async () => {
    for (const build of [USUAL_BUILD, PARALLEL, { taps: 41, dimensions: 16, clocks: 8 }])
      await expect(makeTarget('lint', build)).resolves.toBeTruthy();
  });

  test('takes a sample every 10 clocks, and gives its result 30 clocks later: 150 ns at 200 MHz', async () => {
    const { rtl, both, filter, random } = await prepared(FULL, [0, 1, 2, 3, 4], 8);
    await both('runUntil', 5);
    const [, before] = await rtl.ask([REQUESTS.timing]);
    await filter(randomSamples(random, 1000));
    const [latencyClocks, after] = await rtl.ask([REQUESTS.timing]);
    expect(latencyClocks).toBe(30);
    expect(after - before).toBe(999 * 10 + 31);
  });

  test('tells its version and sizes, and keeps no size beyond them', async () => {
    const { rtl } = await corePair();
    const { taps, dimensions, regionSamples, maxCommonDelaySamples, clocks } = rtl.limits;
    const read = (...names) => Promise.all(names.map((name) => rtl.read(name)));
    expect(
      await read('version', 'maxTaps', 'maxDimensions', 'maxRegionSamples', 'maxDelay', 'clocks'),
    ).toEqual([1, taps, dimensions, regionSamples, maxCommonDelaySamples, clocks]);
    for (const name of ['taps', 'dimensions', 'regionSamples'])
      for (const value of [5, 0, 9000]) rtl.write(name, value);
    expect(await read('taps', 'dimensions', 'regionSamples')).toEqual([5, 5, 5]);
  });

  test('meters the power on both sides', async () => {
    const { rtl } = await plainPath(Array(300).fill(20));
    await rtl.filter(new Int32Array(2400).fill(sampleWord(3000, -4000)));
    expect([await rtl.read('inputPower'), await rtl.read('outputPower')]).toEqual([5000 ** 2, 2500 ** 2]);
    expect(await rtl.read('inputPower')).toBe(0);
  });
});
