import { ResampleKernel } from '../kernels/resample.ts';

export interface ResamplerSettings {
  inputRateHz: number;
  outputRateHz: number;
  /** Where the response is 6 dB down: at most half the lower rate. */
  cutoffHz: number;
  /** The response lasts this long on each side. It falls to −60 dB within ±0.9 / halfSpanS of the cutoff. */
  halfSpanS: number;
}

/** Kaiser's shape parameter. With the window lowered, it keeps the stop band under −60 dB. */
const KAISER_BETA = 6.8;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/**
 * Band-limited conversion between any two sample rates, with unit gain and no delay:
 * y[n] = Σ x[m]·h(n·inputRate/outputRate − m), where h is a Kaiser-windowed sinc.
 */
export class Resampler {
  private readonly step: number;
  private readonly bandwidth: number;
  private readonly halfWidth: number;
  private readonly kernel: ResampleKernel;

  constructor({ inputRateHz, outputRateHz, cutoffHz, halfSpanS }: ResamplerSettings) {
    for (const [name, value] of Object.entries({ inputRateHz, outputRateHz, cutoffHz, halfSpanS })) {
      if (!(value > 0 && Number.isFinite(value)))
        throw new RangeError(`${name} must be positive, not ${value}`);
    }
    if (2 * cutoffHz > Math.min(inputRateHz, outputRateHz)) {
      throw new RangeError(`a cutoff of ${cutoffHz} Hz is above half the lower sample rate`);
    }
    this.step = inputRateHz / outputRateHz;
    this.bandwidth = (2 * cutoffHz) / inputRateHz;
    this.halfWidth = halfSpanS * inputRateHz;
    this.kernel = new ResampleKernel(this.step, (offset) => this.response(offset), this.halfWidth);
  }

  /** How many output samples cover the time of `inputSamples`. */
  outputSamples(inputSamples: number): number {
    return Math.ceil(inputSamples / this.step);
  }

  /** Fills `output` from `input`, which counts as zero beyond both its ends. Both are interleaved I,Q. */
  resample(input: Float32Array, output: Float32Array): void {
    this.kernel.run(input, output);
  }

  /** The defining sum, to which tests hold the kernel. */
  resampleReference(input: Float32Array, output: Float32Array): void {
    for (let n = 0; 2 * n < output.length; n++) {
      const centre = n * this.step;
      const last = Math.min(input.length / 2 - 1, centre + this.halfWidth);
      let re = 0;
      let im = 0;
      for (let m = Math.max(0, Math.ceil(centre - this.halfWidth)); m <= last; m++) {
        const tap = this.response(centre - m);
        re += tap * input[2 * m];
        im += tap * input[2 * m + 1];
      }
      output[2 * n] = re;
      output[2 * n + 1] = im;
    }
  }

  private response(offset: number): number {
    const inside = 1 - (offset / this.halfWidth) ** 2;
    if (inside <= 0) return 0;
    // Lowered to reach zero at its ends: a step there could not be interpolated from a table.
    const window = (besselI0(KAISER_BETA * Math.sqrt(inside)) - 1) / (besselI0(KAISER_BETA) - 1);
    return this.bandwidth * sinc(this.bandwidth * offset) * window;
  }
}
