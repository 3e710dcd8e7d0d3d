import { describe, expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { addNoise, meanSquareError } from '../../src/core/estimation/signals.ts';
import { WienerFilter } from '../../src/core/estimation/wiener-filter.ts';
import { DownlinkReceiver, DownlinkTransmitter } from '../../src/core/lte/downlink.ts';
import { EmulatedLink } from '../../src/core/lte/emulated-link.ts';
import { goldSequence } from '../../src/core/lte/gold-sequence.ts';
import { Ofdm } from '../../src/core/lte/ofdm.ts';
import { interpolatePilots, observePilots, selectSupport } from '../../src/core/lte/pilot-estimates.ts';
import { RayleighSource } from '../../src/core/lte/rayleigh-source.ts';
import { drawRayleigh, writeResponse } from '../../src/core/lte/rayleigh.ts';
import { ResourceGrid } from '../../src/core/lte/resource-grid.ts';
import { delayNsOf, dopplerHzOf, supportOf, trueSupport } from '../../src/core/lte/support.ts';
import { Random } from '../../src/core/math/random.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { python, testWith } from '../support/outside.ts';

const QAM16 = { modulation: 16, codeRate: 0.479 };
const LARGEST = supportOf(963, 4700);
const db = (power) => 10 * Math.log10(power);
const product = (a, b) =>
  a.map((_, i) => (i % 2 ? a[i - 1] * b[i] + a[i] * b[i - 1] : a[i] * b[i] - a[i + 1] * b[i + 1]));

function linkThrough(grid, paths) {
  const ofdm = new Ofdm(grid);
  const radio = { sampleRateHz: ofdm.sampleRateHz, bandwidthHz: ofdm.bandwidthHz };
  const scenario = scenarioSchema.parse({
    version: 1,
    radio,
    links: [{ channel: { model: 'paths', paths } }],
  });
  return new EmulatedLink(grid, ofdm, new Channel(scenario));
}

describe('the grid and its waveform', () => {
  const scipy = python('scipy');

  testWith(scipy)("the Gold sequence is the sum of SciPy's two m-sequences", () => {
    const expected = scipy.run(
      `from scipy.signal import max_len_seq
def run(state, taps): return max_len_seq(31, [(state >> i) & 1 for i in range(31)], 1900, taps)[0][1600:]
print(json.dumps((run(1, [3]) ^ run(input, [3, 2, 1])).tolist()))`,
      1_234_567_890,
    );
    expect([...goldSequence(1_234_567_890, 300)]).toEqual(expected);
  });

  testWith(scipy)('the samples are the sum of tones in TS 36.211, 6.12', () => {
    const grid = new ResourceGrid(6, 1);
    const symbols = new DownlinkTransmitter(grid, QAM16).transmit(new Random(1));
    const samples = new Float32Array(2 * 1920);
    new Ofdm(grid).modulate(symbols, samples);
    const expected = scipy.run(
      `import numpy as np
a = np.array(input).view(complex).reshape(14, 72); k = np.r_[-36:0, 1:37]
s = [np.exp(2j * np.pi * np.outer(np.arange(-9 - (l % 7 == 0), 128), k) / 128) @ a[l] for l in range(14)]
print(json.dumps((np.concatenate(s) / np.sqrt(128)).view(float).tolist()))`,
      [...symbols],
    );
    expect(expected).toHaveLength(samples.length);
    expect(meanSquareError(samples, expected)).toBeLessThan(1e-12);
  });

  test.each([
    [6, 1.92],
    [15, 3.84],
    [25, 7.68],
    [50, 15.36],
    [100, 30.72],
  ])('%d resource blocks run at %d MS/s', (blocks, rate) => {
    const ofdm = new Ofdm(new ResourceGrid(blocks, 2));
    expect([ofdm.sampleRateHz, ofdm.frameSamples]).toEqual([Math.round(rate * 1e6), Math.round(rate * 2000)]);
  });

  test('pilots lie on symbols 0 and 4 of a slot, every sixth subcarrier, shifted by the cell', () => {
    const places = (cell) =>
      Array.from(new ResourceGrid(6, 1, cell).pilotElements, (e) => [Math.floor(e / 72), e % 72]);
    expect(places(0)).toHaveLength(48);
    expect(places(0).filter(([, q]) => q < 6)).toEqual([
      [0, 0],
      [4, 3],
      [7, 0],
      [11, 3],
    ]);
    expect(places(10).filter(([, q]) => q < 6)).toEqual([
      [0, 4],
      [4, 1],
      [7, 4],
      [11, 1],
    ]);
  });

  test("a narrow carrier's pilots are the middle of a wide one's", () => {
    const [narrow, wide] = [6, 100].map((blocks) => new ResourceGrid(blocks, 1).pilots.means);
    expect(narrow.subarray(0, 144)).toEqual(wide.subarray(1128, 1272));
  });

  test('interpolation restores a channel that is linear, between the outer pilots', () => {
    const grid = new ResourceGrid(6, 1);
    const channel = new Float64Array(2016).map(
      (_, i) => Math.floor(i / 144) - (i % 2) * grid.lattice.frequencies[(i >> 1) % 72],
    );
    const estimate = interpolatePilots(
      grid,
      observePilots(grid, product(channel, grid.pilots.means), new Float64Array(2016)),
    );
    const inner = Int32Array.from(Array(12 * 72).keys()).filter((e) => e % 72 >= 3 && e % 72 <= 66);
    expect(meanSquareError(estimate, channel, inner)).toBeLessThan(1e-20);
  });
});

describe('the channels', () => {
  test("the Rayleigh model has unit power, Clarke's correlation and an RMS delay near a fifth of its support", () => {
    const { lattice } = new ResourceGrid(6, 1);
    const channel = new Float64Array(2016);
    const random = new Random('statistics');
    const correlation = [0, 0, 0];
    for (let frame = 0; frame < 1500; frame++) {
      writeResponse(
        drawRayleigh({ ...LARGEST, doppler: 2.4048 / (2 * Math.PI * 6) }, random),
        lattice,
        channel,
      );
      [0, 6, 10].forEach((lag, i) => {
        for (let k = 0; k < 144; k++) correlation[i] += (channel[k] * channel[k + 144 * lag]) / 72 / 1500;
      });
    }
    // J₀ at 0, at its first zero, and at 4.008.
    [1, 0, -0.397].forEach((expected, i) => expect(correlation[i]).toBeCloseTo(expected, 1));
    const taps = drawRayleigh(LARGEST, random);
    const moment = (order) =>
      taps.reduce((sum, { delay, power }) => sum + power * (delay / LARGEST.maxDelay) ** order, 0);
    expect(Math.sqrt(moment(2) - moment(1) ** 2)).toBeCloseTo(0.2, 1);
  });

  test('a late path with a Doppler shift gives the closed-form response and interference', () => {
    const grid = new ResourceGrid(6, 2);
    const link = linkThrough(grid, [{ delayNs: 21_100, dopplerHz: 900, gainDb: -80 }]);
    const symbols = new DownlinkTransmitter(grid, QAM16).transmit(new Random(1));
    link.send(symbols, 5000);
    const { windowStarts } = new Ofdm(grid);
    const expected = link.channel.map((_, i) => {
      const angle = (2 * Math.PI * 900 * (5000 + windowStarts[Math.floor(i / 144)] + 64)) / 1.92e6;
      return i % 2 ? Math.sin(angle) : Math.cos(angle);
    });
    expect(db(meanSquareError(link.channel, expected))).toBeLessThan(-55);
    const interferenceDb = db((Math.PI * (900 / 15e3)) ** 2 / 3);
    expect(
      Math.abs(db(meanSquareError(link.received, product(expected, symbols))) - interferenceDb),
    ).toBeLessThan(1);
  });

  test('the emulator and the grid give the Rayleigh model the same response', () => {
    const grid = new ResourceGrid(6, 1);
    const ofdm = new Ofdm(grid);
    const source = new RayleighSource(ofdm, LARGEST);
    source.taps = drawRayleigh(LARGEST, new Random(2));
    const link = new EmulatedLink(grid, ofdm, source);
    link.send(grid.pilots.means, 0);
    // On the grid, time starts in the middle of the first window.
    const lead = (ofdm.windowStarts[0] + 64) / (1920 / 14);
    const shifted = source.taps.map((tap) => ({
      ...tap,
      paths: tap.paths.map(({ doppler, phaseRad }) => ({
        doppler,
        phaseRad: phaseRad + 2 * Math.PI * doppler * lead,
      })),
    }));
    const expected = new Float64Array(2016);
    writeResponse(shifted, grid.lattice, expected);
    expect(db(meanSquareError(link.channel, expected))).toBeLessThan(-50);
  });

  test('the true support leaves out the weakest per cent', () => {
    const paths = [
      { delayNs: 100 },
      { delayNs: 900, dopplerHz: -300, gainDb: -15 },
      { delayNs: 4000, dopplerHz: 800, gainDb: -25 },
    ];
    const { doppler, maxDelay } = trueSupport(linkThrough(new ResourceGrid(6, 1), paths).pathsAt(0));
    expect([dopplerHzOf(doppler), delayNsOf(maxDelay)].map(Math.round)).toEqual([300, 800]);
  });
});

test.each([
  [6, 1, 4, 0.1, 0],
  [6, 2, 16, 0.479, 12],
  [25, 2, 64, 0.75, 24],
  [100, 1, 64, 0.6, 22],
])(
  '%d blocks, %d subframes, %d-QAM at rate %d arrive through the emulator at %d dB',
  (blocks, subframes, modulation, codeRate, snrDb) => {
    const grid = new ResourceGrid(blocks, subframes);
    const sender = new DownlinkTransmitter(grid, { modulation, codeRate });
    const receiver = new DownlinkReceiver(grid, { modulation, codeRate });
    const link = linkThrough(grid, [{ dopplerHz: 150 }, { delayNs: 800, dopplerHz: -250, gainDb: -6 }]);
    link.send(sender.transmit(new Random(blocks)), 12_345);
    const noisePower = 10 ** (-snrDb / 10);
    addNoise(link.received, noisePower, new Random('noise'));
    const observed = observePilots(grid, link.received, new Float64Array(link.received.length));
    const support = selectSupport(grid, observed, noisePower, {
      largest: LARGEST,
      dopplerCount: 4,
      delayCount: 4,
    });
    const filter = new WienerFilter(grid.lattice.size);
    const estimator = (symbols) =>
      filter.estimate(grid.lattice.subspace(support, noisePower), link.received, symbols, noisePower);
    expect(
      receiver.receive(link.received, noisePower, estimator, { iterations: 3, turboIterations: 8 }),
    ).not.toContain(Infinity);
    const payloads = (end) => end.subframes.map(({ payload }) => payload.join(''));
    expect(payloads(receiver)).toEqual(payloads(sender));
    expect(support.maxDelay).toBeLessThanOrEqual(LARGEST.maxDelay / 2);
  },
);
