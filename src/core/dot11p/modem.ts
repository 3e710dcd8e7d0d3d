import { Random } from '../math/random.ts';
import { dbToPower } from '../math/units.ts';
import { Resampler } from '../signal/resampler.ts';
import type { Equaliser } from './equaliser.ts';
import { BASEBAND_RATE_HZ } from './ofdm.ts';
import { PhyReceiver, type ReceivedFrame } from './phy-receiver.ts';
import { PhyTransmitter, waveformSamples } from './phy-transmitter.ts';
import { airtimeS, MAX_PSDU_BYTES, type Rate, type RateMbps, rateOf } from './rates.ts';
import { energy } from './samples.ts';
import { SCRAMBLER_PERIOD } from './scrambler.ts';
import { MIN_FRAME_BYTES, writeTestFrame } from './test-frame.ts';

export type { ReceivedFrame };
export { testFrameSequence } from './test-frame.ts';

export const MIN_SAMPLE_RATE_HZ = 12e6;
export const MAX_SAMPLE_RATE_HZ = 400e6;

const MAX_UINT32 = 2 ** 32 - 1;
const FILTER_TAIL_SAMPLES = 12;
const FILTER_TAIL_S = FILTER_TAIL_SAMPLES / BASEBAND_RATE_HZ;
/** Meets the class C mask and spares the outermost subcarrier, at 4.06 MHz. */
const TRANSMIT_CUTOFF_HZ = 4.8e6;
/** Leaves room for the carrier offset; what aliases lands on unused subcarriers. */
const RECEIVE_CUTOFF_HZ = 5e6;

export interface TransmitterSettings {
  sampleRateHz: number;
  rateMbps: RateMbps;
  /** The whole PSDU, MAC header and FCS included. */
  frameBytes: number;
  txPowerDbm: number;
  seed: number;
  link: number;
}

function checkSampleRate(sampleRateHz: number): void {
  if (sampleRateHz >= MIN_SAMPLE_RATE_HZ && sampleRateHz <= MAX_SAMPLE_RATE_HZ) return;
  const range = `${MIN_SAMPLE_RATE_HZ / 1e6} to ${MAX_SAMPLE_RATE_HZ / 1e6} MS/s`;
  throw new RangeError(`the software modem works at ${range}, not ${sampleRateHz / 1e6}`);
}

function checkInteger(name: string, value: number, low: number, high: number): void {
  if (Number.isInteger(value) && value >= low && value <= high) return;
  throw new RangeError(`${name} must be a whole number from ${low} to ${high}, not ${value}`);
}

/** Sends numbered test frames. Samples are interleaved I,Q in √mW. */
export class ModemTransmitter {
  /** The length of each waveform, filter tails included. */
  readonly frameSamples: number;
  /** How much of it comes before the preamble; not a whole number at every sample rate. */
  readonly leadSamples: number;
  private readonly settings: TransmitterSettings;
  private readonly rate: Rate;
  private readonly frameEnergy: number;
  private readonly phy = new PhyTransmitter();
  private readonly resampler: Resampler;
  private readonly psdu: Uint8Array;
  private readonly baseband: Float32Array;
  private readonly waveform: Float32Array;

  constructor(settings: TransmitterSettings) {
    const { sampleRateHz, rateMbps, frameBytes, txPowerDbm, link } = settings;
    checkSampleRate(sampleRateHz);
    checkInteger('frameBytes', frameBytes, MIN_FRAME_BYTES, MAX_PSDU_BYTES);
    checkInteger('link', link, 0, MAX_UINT32);
    if (!Number.isFinite(txPowerDbm)) throw new RangeError(`txPowerDbm must be finite, not ${txPowerDbm}`);
    this.settings = { ...settings };
    this.rate = rateOf(rateMbps);
    this.frameEnergy = dbToPower(txPowerDbm) * airtimeS(rateMbps, frameBytes) * sampleRateHz;
    this.resampler = new Resampler({
      inputRateHz: BASEBAND_RATE_HZ,
      outputRateHz: sampleRateHz,
      cutoffHz: TRANSMIT_CUTOFF_HZ,
      halfSpanS: FILTER_TAIL_S,
    });
    const basebandSamples = waveformSamples(this.rate, frameBytes) + 2 * FILTER_TAIL_SAMPLES;
    this.frameSamples = this.resampler.outputSamples(basebandSamples);
    this.leadSamples = (FILTER_TAIL_SAMPLES * sampleRateHz) / BASEBAND_RATE_HZ;
    this.psdu = new Uint8Array(frameBytes);
    this.baseband = new Float32Array(2 * basebandSamples);
    this.waveform = new Float32Array(2 * this.frameSamples);
  }

  /** The waveform of frame `seq`, valid until the next call. Its mean power over the airtime is `txPowerDbm`. */
  transmit(seq: number): Float32Array {
    checkInteger('seq', seq, 0, MAX_UINT32);
    const { psdu, baseband, waveform } = this;
    const { seed, link } = this.settings;
    const random = new Random(seed, 'test frame', link, seq);
    const scramblerState = 1 + (random.uint32() % SCRAMBLER_PERIOD);
    writeTestFrame(psdu, link, seq, random);
    this.phy.modulate(psdu, this.rate, scramblerState, baseband.subarray(2 * FILTER_TAIL_SAMPLES));
    this.resampler.resample(baseband, waveform);
    const gain = Math.sqrt(this.frameEnergy / energy(waveform, 0, this.frameSamples));
    for (let i = 0; i < waveform.length; i++) waveform[i] *= gain;
    return waveform;
  }
}

/** Filters to the 10 MHz channel, then finds and decodes frames. It keeps nothing between buffers. */
export class ModemReceiver {
  private readonly phy: PhyReceiver;
  private readonly resampler: Resampler;
  private baseband = new Float32Array(0);

  constructor(
    private readonly sampleRateHz: number,
    equaliser?: Equaliser,
  ) {
    checkSampleRate(sampleRateHz);
    this.phy = new PhyReceiver(equaliser);
    this.resampler = new Resampler({
      inputRateHz: sampleRateHz,
      outputRateHz: BASEBAND_RATE_HZ,
      cutoffHz: RECEIVE_CUTOFF_HZ,
      halfSpanS: FILTER_TAIL_S,
    });
  }

  /** Every frame in `samples` (interleaved I,Q in √mW) whose SIGNAL field is valid, in order of arrival. */
  receive(samples: Float32Array): ReceivedFrame[] {
    if (samples.length % 2 !== 0) throw new RangeError('the samples must be whole I,Q pairs');
    const length = 2 * this.resampler.outputSamples(samples.length / 2);
    if (this.baseband.length < length) this.baseband = new Float32Array(length);
    const baseband = this.baseband.subarray(0, length);
    this.resampler.resample(samples, baseband);
    const frames = this.phy.receive(baseband);
    for (const frame of frames) {
      frame.startSample = Math.round((frame.startSample * this.sampleRateHz) / BASEBAND_RATE_HZ);
    }
    return frames;
  }
}
