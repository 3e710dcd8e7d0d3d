import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PreambleEqualiser } from '../../src/core/dot11p/equaliser.ts';
import { ModemReceiver, testFrameSequence } from '../../src/core/dot11p/modem.ts';
import { RATES } from '../../src/core/dot11p/rates.ts';
import { Random } from '../../src/core/math/random.ts';
import { addNoise, lostFrames, propagate, transmitter } from './air.ts';

const receiver = new ModemReceiver(20e6);
const sequences = (samples) => receiver.receive(samples).map(({ psdu }) => testFrameSequence(psdu));
const anyPhase = (random) => random.uniform(0, 2 * Math.PI);

function mix(samples, ...placed) {
  const sum = new Float32Array(2 * samples);
  for (const [start, waveform] of placed) waveform.forEach((value, i) => (sum[2 * start + i] += value));
  return sum;
}

function addTone(samples, hz, dbm) {
  const wave = (i) => (i & 1 ? Math.sin : Math.cos)((2 * Math.PI * hz * (i >> 1)) / 20e6);
  return samples.map((value, i) => value + 10 ** (dbm / 20) * wave(i));
}

test('any frame is found, timed and measured at any sample rate, level, delay and carrier offset', () => {
  const anyLink = fc.record({
    sampleRateHz: fc.oneof(fc.constantFrom(20e6, 23.04e6, 30.72e6), fc.integer({ min: 12e6, max: 50e6 })),
    rateMbps: fc.constantFrom(...RATES.map(({ mbps }) => mbps)),
    frameBytes: fc.integer({ min: 40, max: 200 }),
    txPowerDbm: fc.integer({ min: -110, max: 30 }),
    offsetHz: fc.integer({ min: -236e3, max: 236e3 }),
    delayNs: fc.nat(1000),
    seq: fc.nat(),
  });
  fc.assert(
    fc.property(anyLink, ({ offsetHz, delayNs, seq, ...settings }) => {
      const { sampleRateHz, txPowerDbm, rateMbps, frameBytes } = settings;
      const sender = transmitter(settings);
      const samples = propagate(sender.transmit(seq), { sampleRateHz, offsetHz, paths: [{ delayNs }] });
      addNoise(samples, sampleRateHz, txPowerDbm - 30, new Random(seq));
      const frames = new ModemReceiver(sampleRateHz).receive(samples);
      expect(frames).toMatchObject([{ rateMbps, fcsOk: true, psdu: { length: frameBytes } }]);
      expect(testFrameSequence(frames[0].psdu)).toBe(seq);
      expect(Math.abs(frames[0].rssiDbm - txPowerDbm)).toBeLessThan(0.1);
      const startNs = ((frames[0].startSample - sender.leadSamples) / sampleRateHz) * 1e9;
      expect(Math.abs(startNs - 20_000 - delayNs)).toBeLessThan(140);
    }),
  );
});

test.each([12e6, 23.04e6, 30.72e6, 400e6])('64-QAM needs no more SNR at %i S/s', (sampleRateHz) => {
  expect(lostFrames(10, 22, { sampleRateHz, rateMbps: 27 })).toBe(0);
});

test.each([-110, 30])('the ends of the range of levels work: %i dBm', (txPowerDbm) => {
  expect(lostFrames(10, 22, { txPowerDbm, rateMbps: 27 })).toBe(0);
});

test.each([4, 10, 30])(
  'at an SNR of %i dB the RSSI is signal plus noise, and the SNR is unbiased',
  (snrDb) => {
    const sender = transmitter({ rateMbps: 3, frameBytes: 100 });
    const random = new Random(snrDb);
    let meanSnrDb = 0;
    for (let seq = 0; seq < 30; seq++) {
      const [frame] = receiver.receive(addNoise(propagate(sender.transmit(seq)), 20e6, -60 - snrDb, random));
      expect(Math.abs(frame.rssiDbm + 60 - 10 * Math.log10(1 + 10 ** (-snrDb / 10)))).toBeLessThan(0.3);
      meanSnrDb += frame.snrDb / 30;
    }
    expect(Math.abs(meanSnrDb - snrDb)).toBeLessThan(0.5);
  },
);

describe('impairments', () => {
  test.each([-236e3, 236e3])('a carrier offset of %i Hz is tolerated near the noise', (offsetHz) => {
    expect(lostFrames(30, 4, { rateMbps: 3, frameBytes: 100 }, () => ({ offsetHz }))).toBe(0);
  });

  test.each([-40, 40])('the longest frames survive a clock that is off by %i ppm', (clockPpm) => {
    const channel = () => ({ clockPpm, offsetHz: 5900 * clockPpm });
    expect(lostFrames(1, 6, { rateMbps: 3, frameBytes: 4095 }, channel)).toBe(0);
    expect(lostFrames(3, 24, { rateMbps: 27, frameBytes: 4095 }, channel)).toBe(0);
  });

  test.each([
    [27, 1200, 0],
    [27, 1400, -6],
    [27, 1400, 6],
    [18, 1600, -6],
    [18, 1600, 6],
    [3, 2000, 0],
  ])('%i Mbit/s survives an echo after %i ns at %i dB', (rateMbps, delayNs, gainDb) => {
    const channel = (random) => ({ paths: [{}, { delayNs, gainDb, phase: anyPhase(random) }] });
    expect(lostFrames(15, 35, { rateMbps, frameBytes: 150 }, channel)).toBe(0);
  });

  test('16-QAM survives eight equal paths spread over the guard interval', () => {
    const path = (random) => ({ delayNs: random.uniform(0, 1600), gainDb: -9, phase: anyPhase(random) });
    const channel = (random) => ({ paths: Array.from({ length: 8 }, () => path(random)) });
    expect(lostFrames(20, 25, { rateMbps: 12, frameBytes: 150 }, channel)).toBe(0);
  });

  test('the pilots follow a phase that the preamble cannot predict', () => {
    const samples = propagate(transmitter({ rateMbps: 27, frameBytes: 2000 }).transmit(1));
    for (let i = 0; i < samples.length; i += 2) {
      const angle = 3 * Math.sin(i / 8000);
      const [re, im] = samples.subarray(i, i + 2);
      samples.set(
        [re * Math.cos(angle) - im * Math.sin(angle), re * Math.sin(angle) + im * Math.cos(angle)],
        i,
      );
    }
    expect(sequences(addNoise(samples, 20e6, -95, new Random(1)))).toEqual([1]);
  });

  test('long frames fail where the channel changes shape after the preamble, and short ones survive', () => {
    const paths = [{ dopplerHz: 600 }, { delayNs: 500, gainDb: -1, dopplerHz: -600 }];
    expect(lostFrames(5, 30, { rateMbps: 12, frameBytes: 40 }, () => ({ paths }))).toBe(0);
    expect(lostFrames(5, 30, { rateMbps: 12, frameBytes: 1000 }, () => ({ paths }))).toBe(5);
  });

  test('a tone outside the channel, 30 dB above the frame, changes neither the bits nor the RSSI', () => {
    const frames = receiver.receive(addTone(propagate(transmitter({ rateMbps: 18 }).transmit(0)), 7e6, -30));
    expect(frames).toMatchObject([{ fcsOk: true, rssiDbm: expect.closeTo(-60, 1) }]);
  });

  test('carrier leakage above the noise does not hide a frame', () => {
    const samples = addNoise(propagate(transmitter().transmit(4)), 20e6, -95, new Random(1));
    expect(sequences(addTone(samples, 0, -75))).toEqual([4]);
  });
});

describe('buffers', () => {
  const frame = (seq, settings) => transmitter(settings).transmit(seq);

  test('silence, noise, tones and values that are not numbers hold no frame', () => {
    const silence = (samples) => new Float32Array(2 * samples);
    for (const samples of [0, 1, 100, 20_000]) expect(receiver.receive(silence(samples))).toEqual([]);
    expect(receiver.receive(addNoise(silence(2e6), 20e6, -94, new Random(1)))).toEqual([]);
    for (const hz of [0, 625e3, -1.234e6])
      expect(receiver.receive(addTone(silence(20_000), hz, 0))).toEqual([]);
    for (const value of [NaN, Infinity]) expect(receiver.receive(silence(5000).fill(value))).toEqual([]);
  });

  test('half a sample is refused', () => {
    expect(() => receiver.receive(new Float32Array(3))).toThrow(/I,Q pairs/);
  });

  test('frames that follow each other closely are all found, though 120 dB apart in level', () => {
    const loud = frame(1, { txPowerDbm: 30, rateMbps: 27 });
    const quiet = frame(2, { txPowerDbm: -90 });
    const last = frame(3, { rateMbps: 12 });
    const second = 500 + loud.length / 2;
    const samples = mix(20_000, [400, loud], [second, quiet], [second + quiet.length / 2, last]);
    expect(sequences(addNoise(samples, 20e6, -110, new Random(1)))).toEqual([1, 2, 3]);
  });

  test('a stronger frame is received over a weaker one, which fails', () => {
    const samples = mix(14_000, [400, frame(1)], [4000, frame(2, { txPowerDbm: -40 })]);
    expect(sequences(samples)).toEqual([undefined, 2]);
  });

  test('a frame cut off anywhere is never reported as good, and leaves no trace', () => {
    const whole = addNoise(propagate(frame(1)), 20e6, -90, new Random(1));
    const before = receiver.receive(whole);
    for (let samples = 400; samples < 9000; samples += 97) {
      const frames = receiver.receive(whole.subarray(0, 2 * samples));
      expect(frames.filter(({ fcsOk, rssiDbm }) => fcsOk || !Number.isFinite(rssiDbm))).toEqual([]);
    }
    expect(receiver.receive(whole)).toEqual(before);
  });

  test('another equaliser sees SIGNAL, then the whole frame with its header', () => {
    const conventional = new PreambleEqualiser();
    const calls = [];
    const equalise = (grid, output, header) => {
      calls.push([grid.symbolCount, header?.psduBytes]);
      conventional.equalise(grid, output);
    };
    expect(new ModemReceiver(20e6, { equalise }).receive(frame(1))).toMatchObject([{ fcsOk: true }]);
    expect(calls).toEqual([
      [1, undefined],
      [52, 300],
    ]);
  });
});
