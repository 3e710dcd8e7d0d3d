import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type Corrections,
  type Gains,
  NO_CORRECTIONS,
  type OperatingPoint,
  type Tuning,
} from '../../../core/calibration/corrections.ts';
import { TONE_AMPLITUDE, TONE_OFFSET_HZ } from '../../../core/calibration/line-plan.ts';
import { FrontEnd } from '../../../core/front-end/front-end.ts';
import { impairmentsOf, NOMINAL_GAIN_DB, NOMINAL_GAINS } from '../../../core/front-end/impairments.ts';
import { rotate, tone } from '../../../core/front-end/oscillator.ts';
import { Random } from '../../../core/math/random.ts';
import { dbToAmplitude } from '../../../core/math/units.ts';
import type { CalibrationTarget, RadioIdentity, Source } from '../../calibrating/target.ts';

/** Each seed is a device of its own. */
export const virtualIdentity = (seed: number): RadioIdentity => ({
  serial: `virtual-${seed}`,
  name: 'Virtual radio',
  simulated: true,
});

/** The virtual radio's front end, looped back. In feed-through a simulated generator feeds it instead. */
export class VirtualTarget implements CalibrationTarget {
  readonly identity: RadioIdentity;
  readonly sampleRateHz = 20e6;
  private point: OperatingPoint = { txLoHz: 5.9e9, rxLoHz: 5.9e9, ...NOMINAL_GAINS };
  private corrections = NO_CORRECTIONS;
  private source: Source = { kind: 'off' };
  private readonly noise: Random;

  constructor(private readonly seed: number) {
    this.identity = virtualIdentity(seed);
    this.noise = new Random(seed, 'calibration noise');
  }

  async tune(tuning: Tuning): Promise<Tuning> {
    this.point = { ...this.point, ...tuning };
    return tuning;
  }

  async setGains(gains: Gains): Promise<Gains> {
    this.point = { ...this.point, ...gains };
    return gains;
  }

  async setCorrections(corrections: Corrections): Promise<void> {
    this.corrections = corrections;
  }

  async transmit(source: Source): Promise<void> {
    this.source = source;
  }

  async capture(samples: number): Promise<Float32Array> {
    // Other work gets its turn, as it does while a real radio captures.
    await nextTurn();
    return this.received(samples);
  }

  /** What an instrument on the transmit port sees, about the transmit LO. */
  output(samples: number): Float32Array {
    const { source, sampleRateHz, point } = this;
    const pairs =
      source.kind === 'feed-through'
        ? this.received(samples)
        : source.kind === 'tone'
          ? tone(samples, source.offsetHz / sampleRateHz, source.amplitude)
          : new Float32Array(2 * samples);
    this.frontEnd.transmit(pairs);
    return rotate(pairs, 0, dbToAmplitude(point.txGainDb - NOMINAL_GAIN_DB));
  }

  async close(): Promise<void> {
    this.source = { kind: 'off' };
  }

  private get frontEnd(): FrontEnd {
    return new FrontEnd(impairmentsOf(this.seed, this.point), this.corrections);
  }

  private received(samples: number): Float32Array {
    const { point, sampleRateHz } = this;
    const gain = dbToAmplitude(point.rxGainDb - NOMINAL_GAIN_DB);
    const pairs =
      this.source.kind === 'feed-through'
        ? tone(samples, TONE_OFFSET_HZ / sampleRateHz, TONE_AMPLITUDE * gain)
        : rotate(this.output(samples), (point.txLoHz - point.rxLoHz) / sampleRateHz, gain);
    this.frontEnd.receive(pairs, this.noise);
    return pairs;
  }
}
