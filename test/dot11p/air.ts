import { ModemReceiver, ModemTransmitter, testFrameSequence } from '../../src/core/dot11p/modem.ts';
import { Random } from '../../src/core/math/random.ts';

const MARGIN_S = 20e-6;
const SINC_HALF_TAPS = 16;

export const DEFAULTS = {
  sampleRateHz: 20e6,
  rateMbps: 6,
  frameBytes: 300,
  txPowerDbm: -60,
  seed: 1,
  link: 0,
};

export const transmitter = (settings = {}) => new ModemTransmitter({ ...DEFAULTS, ...settings });

/** Adds white noise whose power in 10 MHz is `noiseDbm`. */
export function addNoise(samples, sampleRateHz, noiseDbm, random) {
  const deviation = Math.sqrt((10 ** (noiseDbm / 10) * sampleRateHz) / 10e6 / 2);
  for (let i = 0; i < samples.length; i++) samples[i] += deviation * random.normal();
  return samples;
}

/** The waveform at a position between its samples, by a windowed sinc that shares no code with the modem. */
function interpolate(waveform, position) {
  const whole = Math.round(position);
  if (Math.abs(position - whole) < 1e-9) return [waveform[2 * whole] ?? 0, waveform[2 * whole + 1] ?? 0];
  const sine = Math.sin(Math.PI * (position - whole)) / Math.PI;
  const last = Math.min(waveform.length / 2 - 1, whole + SINC_HALF_TAPS - 1);
  let re = 0;
  let im = 0;
  for (let m = Math.max(0, whole - SINC_HALF_TAPS + 1); m <= last; m++) {
    const offset = position - m;
    const window = 1 - (offset / SINC_HALF_TAPS) * (offset / SINC_HALF_TAPS);
    const tap = (((whole - m) & 1 ? -sine : sine) / offset) * window * window * window;
    re += tap * waveform[2 * m];
    im += tap * waveform[2 * m + 1];
  }
  return [re, im];
}

/** A noiseless channel, with 20 µs of silence before and after. */
export function propagate(waveform, { sampleRateHz = 20e6, paths = [{}], offsetHz = 0, clockPpm = 0 } = {}) {
  const margin = Math.round(MARGIN_S * sampleRateHz);
  const output = new Float32Array(waveform.length + 4 * margin);
  for (const { delayNs = 0, gainDb = 0, phase = 0, dopplerHz = 0 } of paths) {
    const gain = 10 ** (gainDb / 20);
    for (let n = 0; 2 * n < output.length; n++) {
      const position = (n - margin) * (1 + clockPpm * 1e-6) - delayNs * 1e-9 * sampleRateHz;
      const [re, im] = interpolate(waveform, position);
      const angle = phase + (2 * Math.PI * (offsetHz + dopplerHz) * n) / sampleRateHz;
      const [cos, sin] = [gain * Math.cos(angle), gain * Math.sin(angle)];
      output[2 * n] += re * cos - im * sin;
      output[2 * n + 1] += re * sin + im * cos;
    }
  }
  return output;
}

/** Sends frames at `snrDb` through the channel that `channel(random)` draws for each; returns how many are lost. */
export function lostFrames(frames, snrDb, settings, channel = () => ({})) {
  const { sampleRateHz, txPowerDbm } = { ...DEFAULTS, ...settings };
  const sender = transmitter(settings);
  const receiver = new ModemReceiver(sampleRateHz);
  const random = new Random('air');
  let lost = 0;
  for (let seq = 0; seq < frames; seq++) {
    const samples = propagate(sender.transmit(seq), { sampleRateHz, ...channel(random) });
    const found = receiver.receive(addNoise(samples, sampleRateHz, txPowerDbm - snrDb, random));
    if (!found.some(({ psdu }) => testFrameSequence(psdu) === seq)) lost++;
  }
  return lost;
}
