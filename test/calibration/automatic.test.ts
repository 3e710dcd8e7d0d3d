import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { CaptureAnalyser } from '../../src/core/calibration/capture-analyser.ts';
import { NO_CORRECTIONS } from '../../src/core/calibration/corrections.ts';
import { planLines } from '../../src/core/calibration/line-plan.ts';
import { fitNull, nextSetting } from '../../src/core/calibration/null-search.ts';
import { tone } from '../../src/core/front-end/oscillator.ts';
import { Random } from '../../src/core/math/random.ts';
import { calibrate } from '../../src/main/calibrating/automatic.ts';
import { TypedMeter } from '../../src/main/meters/typed-meter.ts';
import { VirtualTarget } from '../../src/main/radios/virtual/virtual-target.ts';
import { startRig, truthOf, worstOf } from './support.ts';

test('over 50 seeds, all four lines go from −30 dBc or worse to −70 or better in at most 40 captures', async () => {
  for (let seed = 0; seed < 50; seed++) {
    const target = new VirtualTarget(seed);
    const capture = vi.spyOn(target, 'capture');
    const rig = await startRig(target);
    const { readings } = await calibrate(rig);
    expect(Math.min(...Object.values(truthOf(seed, NO_CORRECTIONS)))).toBeGreaterThan(-30);
    expect(worstOf(truthOf(seed, rig.corrections)), `seed ${seed}`).toBeLessThan(-70);
    expect(capture).toHaveBeenCalledTimes(readings);
    expect(readings).toBeLessThanOrEqual(40);
  }
});

test('a meter that errs by 0.5 dB, with a floor at −90 dBc, still reaches −70 dBc', async () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = new Random(seed, 'meter');
    const noise = () => 10 ** (-90 / 20) * Math.SQRT1_2 * random.normal();
    const misread = (dbc) =>
      20 * Math.log10(Math.hypot(10 ** (dbc / 20) + noise(), noise())) + 0.5 * random.normal();
    const meter = new TypedMeter(async () => {
      const { txDc, txIq } = truthOf(seed, rig.corrections);
      return { tone: 0, txDc: misread(txDc), txIq: misread(txIq) };
    });
    const rig = await startRig(new VirtualTarget(seed), meter);
    expect((await calibrate(rig)).readings).toBeLessThanOrEqual(40);
    const { txDc, txIq } = truthOf(seed, rig.corrections);
    expect(Math.max(txDc, txIq), `seed ${seed}`).toBeLessThan(-70);
  }
});

test('four readings of a true bowl give its minimum, whatever its floor', () => {
  const part = fc.double({ min: -0.1, max: 0.1, noNaN: true });
  const property = fc.property(part, part, fc.integer({ min: -110, max: -50 }), (re, im, floorDb) => {
    const read = (at) => ({
      at,
      dbc: 10 * Math.log10(4 * ((at.re - re) ** 2 + (at.im - im) ** 2) + 10 ** (floorDb / 10)),
    });
    const trials = [read({ re: 0, im: 0 })];
    while (trials.length < 4) trials.push(read(nextSetting('txDc', trials)));
    expect(fitNull(trials)).toEqual({ re: expect.closeTo(re, 7), im: expect.closeTo(im, 7) });
  });
  fc.assert(property, { seed: 1 });
});

test('readings along one line fix no minimum, and the advice leaves that line', () => {
  const trials = [0, 1, 2, 3].map((i) => ({ at: { re: 0.01 * i, im: 0.01 * i }, dbc: -30 + i }));
  expect(fitNull(trials)).toBeUndefined();
  const { re, im } = nextSetting('txIq', trials);
  expect(Math.abs(re - im)).toBeGreaterThan(0.01);
});

test('a silent or overdriven receiver, or a cancel, ends it with the corrections as they were', async () => {
  const rigAt = (txGainDb, rxGainDb) => startRig(new VirtualTarget(1), undefined, { txGainDb, rxGainDb });
  await expect(calibrate(await rigAt(30, 30))).rejects.toThrow('at its full scale');
  const silent = await rigAt(15, 15);
  await silent.target.transmit({ kind: 'off' });
  await expect(calibrate(silent)).rejects.toThrow('no tone is heard at 5901.01 MHz');
  const rig = await rigAt(15, 15);
  const stop = new AbortController();
  const onReading = (_, count) => count === 6 && stop.abort(new Error('cancelled'));
  await expect(calibrate(rig, { signal: stop.signal, onReading })).rejects.toThrow('cancelled');
  expect(rig.corrections).toEqual(NO_CORRECTIONS);
});

test("a generator's image is read where it is, not where it was planned", () => {
  const hz = 1.01e6 + 31_234;
  const image = tone(2 ** 14, -hz / 20e6, 0.0005);
  const pairs = tone(2 ** 14, hz / 20e6, 0.5).map((value, i) => value + image[i]);
  const plan = planLines({ txLoHz: 2e9, rxLoHz: 2e9 }, 'feed-through', 'samples');
  const reading = new CaptureAnalyser(2 ** 14, 20e6).analyse(pairs, plan);
  expect([reading.tone.level, reading.dbc.rxIq]).toEqual([expect.closeTo(-6.02, 1), expect.closeTo(-60, 1)]);
  expect(reading.dbc.rxDc).toBeLessThan(-120);
});
