import { Channel } from '../../src/core/channel.ts';
import { ModemReceiver, testFrameSequence } from '../../src/core/dot11p/modem.ts';
import { Random } from '../../src/core/math/random.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { createConvolver } from '../../src/core/signal/convolver.ts';
import { addNoise, DEFAULTS, transmitter } from './air.ts';

const FRAME_SPACING_SAMPLES = 200_000;
const MARGIN_SAMPLES = 400;

/** For each equaliser, the numbers of the frames that it loses on the emulator's channel. */
export function lostOnChannel(model, equalisers, frames, snrDb, settings) {
  const channel = new Channel(scenarioSchema.parse({ version: 1, links: [{ channel: model }] }));
  const { taps, maxDopplerHz, sampleRateHz, errorTargetDb, regionSamples } = channel.design;
  const convolver = createConvolver(
    channel.basis.functions,
    taps,
    maxDopplerHz / sampleRateHz,
    errorTargetDb,
  );
  const sender = transmitter(settings);
  const receivers = equalisers.map((equaliser) => new ModemReceiver(sampleRateHz, equaliser));
  const noise = new Random('noise');
  const lost = receivers.map(() => []);
  for (let seq = 0; seq < frames; seq++) {
    const start = seq * FRAME_SPACING_SAMPLES;
    const input = { start: start + MARGIN_SAMPLES, pairs: sender.transmit(seq) };
    const output = { start, pairs: new Float32Array(input.pairs.length + 4 * MARGIN_SAMPLES) };
    const end = start + output.pairs.length / 2;
    for (let region = Math.floor(start / regionSamples); region * regionSamples < end; region++) {
      convolver.apply(channel.compute(region), input, output);
    }
    addNoise(output.pairs, sampleRateHz, DEFAULTS.txPowerDbm - snrDb, noise);
    receivers.forEach((receiver, i) => {
      const found = receiver.receive(output.pairs);
      if (!found.some(({ fcsOk, psdu }) => fcsOk && testFrameSequence(psdu) === seq)) lost[i].push(seq);
    });
  }
  return lost;
}
