import { Fft } from '../math/fft.ts';
import { dbToAmplitude, TWO_PI } from '../math/units.ts';
import type { Samples } from '../signal/reference-convolver.ts';
import { type SoundingGrid, windowSamplesOf } from './grid.ts';

/** What lies between the sounder's ends apart from the channel. */
export interface SystemResponse {
  delaySamples: number;
  phaseRad: number;
}

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

/** For each sample of the window, its Lagrange weight among the samples that are whole periods away. */
function lagrangeWindow({ periodSamples, windowPeriods }: SoundingGrid): Float64Array {
  return Float64Array.from({ length: windowPeriods * periodSamples }, (_, i) => {
    const own = Math.floor(i / periodSamples);
    const first = (i % periodSamples) / periodSamples - windowPeriods / 2;
    let weight = 1;
    for (let other = 0; other < windowPeriods; other++)
      if (other !== own) weight *= (first + other) / (other - own);
    return weight;
  });
}

/**
 * The sounding signal, and the transfer function that its echo reveals.
 *
 * The transform of one received period would smear each tone into its neighbours: −27 dB at 2 kHz and 12.8 µs.
 * But samples that are whole periods apart change only as fast as the channel does. So each is interpolated
 * to the snapshot's instant first, which gives the period that a channel frozen at that instant would.
 */
export class Multitone {
  private readonly fft: Fft;
  private readonly window: Float64Array;
  private readonly folded: Float64Array;
  private readonly equaliser: Float64Array;
  private readonly toneAmplitude: number;
  private readonly period: Float32Array;
  private repeated = new Float32Array(0);

  constructor(
    readonly grid: SoundingGrid,
    powerDbm: number,
  ) {
    const { periodSamples, tones } = grid;
    this.fft = new Fft(periodSamples);
    this.window = lagrangeWindow(grid);
    this.folded = new Float64Array(2 * periodSamples);
    this.equaliser = new Float64Array(2 * tones);
    this.toneAmplitude = (periodSamples * dbToAmplitude(powerDbm)) / Math.sqrt(tones);
    for (let q = 0; q < tones; q++) {
      const parts = [Math.cos(this.phaseRad(q)), Math.sin(this.phaseRad(q))];
      this.folded.set(
        parts.map((part) => part * this.toneAmplitude),
        2 * this.binOf(q),
      );
    }
    this.fft.inverse(this.folded);
    this.period = Float32Array.from(this.folded);
    this.allowFor({ delaySamples: 0, phaseRad: 0 });
  }

  /** A piece of the endless signal, in √mW. */
  samples(start: number, count: number): Samples {
    const { periodSamples } = this.grid;
    if (this.repeated.length < 2 * (count + periodSamples)) {
      this.repeated = new Float32Array(2 * periodSamples * (2 + Math.ceil(count / periodSamples)));
      for (let at = 0; at < this.repeated.length; at += 2 * periodSamples) this.repeated.set(this.period, at);
    }
    const first = modulo(start, periodSamples);
    return { start, pairs: this.repeated.subarray(2 * first, 2 * (first + count)) };
  }

  /** Takes the system's delay and phase out of later snapshots. Its gain stays in: that is under test. */
  allowFor({ delaySamples, phaseRad }: SystemResponse): void {
    const { tones, firstTone, periodSamples } = this.grid;
    for (let q = 0; q < tones; q++) {
      const turnRad = (TWO_PI * (firstTone + q) * delaySamples) / periodSamples - phaseRad - this.phaseRad(q);
      this.equaliser[2 * q] = Math.cos(turnRad) / this.toneAmplitude;
      this.equaliser[2 * q + 1] = Math.sin(turnRad) / this.toneAmplitude;
    }
  }

  /** Writes g(sample, f) at every tone, as I,Q pairs. `output` must cover the window round that sample. */
  snapshot(output: Samples, sample: number, response: Float64Array): void {
    const { folded, window, equaliser, grid } = this;
    const { pairs } = output;
    const first = sample - windowSamplesOf(grid) / 2;
    const mask = 2 * grid.periodSamples - 1;
    let to = 2 * modulo(first, grid.periodSamples);
    folded.fill(0);
    for (
      let i = 0, from = 2 * (first - output.start);
      i < window.length;
      i++, from += 2, to = (to + 2) & mask
    ) {
      folded[to] += window[i] * pairs[from];
      folded[to + 1] += window[i] * pairs[from + 1];
    }
    this.fft.forward(folded);
    for (let q = 0; q < grid.tones; q++) {
      const bin = 2 * this.binOf(q);
      response[2 * q] = folded[bin] * equaliser[2 * q] - folded[bin + 1] * equaliser[2 * q + 1];
      response[2 * q + 1] = folded[bin] * equaliser[2 * q + 1] + folded[bin + 1] * equaliser[2 * q];
    }
  }

  private binOf(tone: number): number {
    return (this.grid.firstTone + tone) & (this.grid.periodSamples - 1);
  }

  /** Newman's phases, for a crest factor under 3 dB. */
  private phaseRad(tone: number): number {
    return (Math.PI * tone * tone) / this.grid.tones;
  }
}
