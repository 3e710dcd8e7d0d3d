import { expect, test } from 'vitest';
import { NO_CORRECTIONS } from '../../src/core/calibration/corrections.ts';
import { ModemReceiver, ModemTransmitter } from '../../src/core/dot11p/modem.ts';
import { impairmentsOf } from '../../src/core/front-end/impairments.ts';
import { calibrate } from '../../src/main/calibrating/automatic.ts';
import { FrontEndPort } from '../../src/main/radios/virtual/front-end-port.ts';
import { VirtualTarget } from '../../src/main/radios/virtual/virtual-target.ts';
import { pointAt, startRig } from './support.ts';

const [SEEDS, FRAMES] = [10, 10];
/** An SNR of 24 dB in 10 MHz: a few dB more than 64-QAM at rate 3/4 needs. */
const [GAIN_DB, NOISE_FIGURE_DB] = [-94, 6];
const modem = { sampleRateHz: 20e6, rateMbps: 27, frameBytes: 1000, txPowerDbm: 20, seed: 1, link: 0 };
const plan = {
  designs: [{ taps: 1, maxCommonDelaySamples: 0, sampleRateHz: 20e6 }],
  scenario: { links: [{ modem }] },
};
const attenuator = {
  exchange: async ({ input }) => input.pairs.map((value) => value * 10 ** (GAIN_DB / 20)),
};
const [transmitter, receiver] = [new ModemTransmitter(modem), new ModemReceiver(20e6)];

async function lostFrames(seed, corrections) {
  const impairments = impairmentsOf(seed, pointAt(5.9e9));
  const port = new FrontEndPort(attenuator, plan, {
    impairments,
    corrections,
    ifHz: 0,
    peakGainsDb: [GAIN_DB],
  });
  let lost = 0;
  for (let seq = seed * FRAMES; seq < (seed + 1) * FRAMES; seq++) {
    const output = await port.exchange({
      ...{ link: 0, input: { start: 200, pairs: transmitter.transmit(seq) }, seed: seq },
      ...{ outputStart: 0, outputSamples: transmitter.frameSamples + 400, noiseFigureDb: NOISE_FIGURE_DB },
    });
    if (!receiver.receive(output).some(({ fcsOk }) => fcsOk)) lost++;
  }
  return lost;
}

test('over ten radios, the impairments raise PER at 64-QAM, and calibration restores it', async () => {
  const lost = { before: 0, after: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const rig = await startRig(new VirtualTarget(seed));
    await calibrate(rig);
    lost.before += await lostFrames(seed, NO_CORRECTIONS);
    lost.after += await lostFrames(seed, rig.corrections);
  }
  expect(lost.before).toBeGreaterThanOrEqual(20);
  expect(lost.after).toBeLessThanOrEqual(1);
});
