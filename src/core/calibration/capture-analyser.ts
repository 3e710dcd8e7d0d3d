import { rotate } from '../front-end/oscillator.ts';
import { Fft } from '../math/fft.ts';
import { powerToDb, TWO_PI } from '../math/units.ts';
import { type Line, linesOf } from './corrections.ts';
import type { LinePlan, Reading, Spectrum } from './line-plan.ts';

const SHOWN_HZ = 4e6;
const SHOWN_POINTS = 500;
/** How far a signal generator may be from the frequency asked of it. */
const SEARCH_HZ = 100e3;
const MIN_TONE_OVER_NOISE_DB = 30;
/** Corrections scale the converter's limit by some per cent, and a sound tone stays far below it. */
const CLIPPING_LEVEL = 0.9;
/** Keeps the dB of a silent capture finite. */
const LEAST_POWER = 1e-20;

/** Reads lines from samples. A Hann window keeps the tone's skirts off lines that are hundreds of bins away. */
export class CaptureAnalyser {
  private readonly fft: Fft;
  private readonly window: Float64Array;
  private readonly binHz: number;

  constructor(
    readonly samples: number,
    private readonly sampleRateHz: number,
  ) {
    this.fft = new Fft(samples);
    this.binHz = sampleRateHz / samples;
    this.window = Float64Array.from({ length: samples }, (_, n) => 1 - Math.cos((TWO_PI * n) / samples));
  }

  analyse(pairs: Float32Array, plan: LinePlan): Reading {
    const windowed = pairs.map((value, i) => value * this.window[i >> 1]);
    const bins = this.binPowers(windowed);
    const plannedHz = plan.toneHz - plan.centreHz;
    const toneHz = plan.mode === 'tone' ? plannedHz : this.peakNear(bins, plannedHz);
    const level = this.levelAt(windowed, toneHz);
    const whereHz = (line: Line, hz: number): number => (line === 'rxIq' ? -toneHz : hz - plan.centreHz);
    const dbc = Object.fromEntries(
      linesOf(plan.linesHz).map(([line, hz]) => [line, this.levelAt(windowed, whereHz(line, hz)) - level]),
    );
    // Noise power in a bin is exponential, so its mean is the median over ln 2.
    const sorted = bins.filter((_, bin) => bin % 8 === 0).sort();
    const floorDbc = powerToDb(sorted[sorted.length >> 1] / Math.LN2) - level;
    const reading: Reading = {
      ...{ tone: { level, unit: 'dBFS' }, dbc, floorDbc },
      spectrum: this.spectrumOf(bins, level),
    };
    if (pairs.some((value) => Math.abs(value) > CLIPPING_LEVEL)) {
      reading.problem = 'the receiver is at its full scale; lower a gain or add attenuation';
    } else if (!(floorDbc < -MIN_TONE_OVER_NOISE_DB)) {
      reading.problem = `no tone is heard at ${plan.toneHz / 1e6} MHz; check the cables and the gains`;
    }
    return reading;
  }

  /** In dBFS. */
  private levelAt(windowed: Float32Array, hz: number): number {
    const turned = rotate(windowed.slice(), -hz / this.sampleRateHz);
    let [re, im] = [0, 0];
    for (let n = 0; n < turned.length; n += 2) {
      re += turned[n];
      im += turned[n + 1];
    }
    return powerToDb((re * re + im * im) / this.samples ** 2 + LEAST_POWER);
  }

  /** With 0 Hz in the middle. */
  private binPowers(windowed: Float32Array): Float64Array {
    const { samples } = this;
    const values = Float64Array.from(windowed);
    this.fft.forward(values);
    return new Float64Array(samples).map((_, bin) => {
      const at = 2 * ((bin + samples / 2) % samples);
      return (values[at] ** 2 + values[at + 1] ** 2) / samples ** 2 + LEAST_POWER;
    });
  }

  private binOf(hz: number): number {
    return Math.round(hz / this.binHz) + this.samples / 2;
  }

  /** The strongest bin, refined by a parabola through its and its neighbours' dB. */
  private peakNear(bins: Float64Array, hz: number): number {
    const first = this.binOf(hz - SEARCH_HZ);
    const near = bins.subarray(first, this.binOf(hz + SEARCH_HZ));
    const peak = first + near.indexOf(Math.max(...near));
    const [left, top, right] = bins.slice(peak - 1, peak + 2).map(Math.log);
    const between = (left - right) / (2 * (left - 2 * top + right));
    return (peak + (Math.abs(between) <= 0.5 ? between : 0) - this.samples / 2) * this.binHz;
  }

  /** Each point holds the peak of its bins, as an analyser's detector does. */
  private spectrumOf(bins: Float64Array, toneDb: number): Spectrum {
    const halfHz = Math.min(SHOWN_HZ, 0.45 * this.sampleRateHz);
    const step = Math.ceil((2 * halfHz) / this.binHz / SHOWN_POINTS);
    const spectrum: Spectrum = { offsetsHz: [], levelsDbc: [] };
    for (let bin = this.binOf(-halfHz); bin + step <= this.binOf(halfHz); bin += step) {
      spectrum.offsetsHz.push(Math.round((bin + (step - 1) / 2 - this.samples / 2) * this.binHz));
      spectrum.levelsDbc.push(powerToDb(Math.max(...bins.subarray(bin, bin + step))) - toneDb);
    }
    return spectrum;
  }
}
