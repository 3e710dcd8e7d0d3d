import { describe, expect, onTestFinished, test } from 'vitest';
import { NO_CORRECTIONS } from '../../src/core/calibration/corrections.ts';
import { NOMINAL_GAINS } from '../../src/core/front-end/impairments.ts';
import { scpiCommandsSchema } from '../../src/formats/scpi/commands.ts';
import { calibrate } from '../../src/main/calibrating/automatic.ts';
import { Rig } from '../../src/main/calibrating/rig.ts';
import { ReceiverMeter } from '../../src/main/meters/receiver-meter.ts';
import { ScpiMeter } from '../../src/main/meters/scpi-meter.ts';
import { TypedMeter } from '../../src/main/meters/typed-meter.ts';
import { VirtualTarget } from '../../src/main/radios/virtual/virtual-target.ts';
import { truthOf } from '../calibration/support.ts';
import { fakeAnalyser, outputLines } from './fake-analyser.ts';

const SEED = 7;

const METERS = {
  "the radio's receiver": async (target) => new ReceiverMeter(target),
  'a SCPI analyser': async (target) => {
    const { address } = await fakeAnalyser(() => outputLines(target));
    return ScpiMeter.open(address, scpiCommandsSchema.parse({ version: 1, timeoutS: 60 }));
  },
  'levels typed to a tenth of a dB': async (target) =>
    new TypedMeter(async ({ toneHz, linesHz }) => {
      const seen = new Map(outputLines(target));
      const wanted = Object.entries({ tone: toneHz, ...linesHz });
      return Object.fromEntries(wanted.map(([name, hz]) => [name, Number(seen.get(hz).toFixed(1))]));
    }),
};

describe.each(Object.entries(METERS))('%s', (_, openMeter) => {
  async function open() {
    const target = new VirtualTarget(SEED);
    const meter = await openMeter(target);
    onTestFinished(() => meter.close());
    return async (mode, corrections = NO_CORRECTIONS) => {
      const rig = await Rig.tune(target, meter, { loHz: 5.9e9, mode, route: 'ports', ...NOMINAL_GAINS });
      await rig.start(corrections);
      return rig;
    };
  }

  test('reads every line of the plan as it was injected, and follows a change', async () => {
    const rig = await (await open())('tone');
    for (const corrections of [NO_CORRECTIONS, { ...NO_CORRECTIONS, txDc: { re: 0.05, im: -0.03 } }]) {
      await rig.set(corrections);
      const { dbc, problem } = await rig.read();
      expect(problem).toBeUndefined();
      expect(Object.keys(dbc)).toEqual(Object.keys(rig.plan.linesHz));
      for (const line of rig.lines)
        expect(Math.abs(dbc[line] - truthOf(SEED, corrections)[line])).toBeLessThan(0.15);
    }
  });

  test('calibrates the transmitter with the tone, then the receiver in feed-through', async () => {
    const start = await open();
    const tone = await start('tone');
    expect((await calibrate(tone)).readings).toBeLessThanOrEqual(40);
    const { rxDc, rxIq } = NO_CORRECTIONS;
    const through = await start('feed-through', { ...tone.corrections, rxDc, rxIq });
    expect(through.lines).toEqual(['rxDc', 'rxIq']);
    expect((await calibrate(through)).readings).toBeLessThanOrEqual(40);
    for (const dbc of Object.values(truthOf(SEED, through.corrections))) expect(dbc).toBeLessThan(-70);
  });
});

test('typed levels that are missing or lack their sign are refused', async () => {
  const plan = { linesHz: { txDc: 1, txIq: 2 } };
  const read = (levels) => new TypedMeter(async () => levels).read(plan);
  await expect(read({ tone: -10, txDc: -40 })).rejects.toThrow('transmit image is missing');
  await expect(read({ tone: -10, txDc: 40, txIq: -40 })).rejects.toThrow('is a minus sign missing?');
});
