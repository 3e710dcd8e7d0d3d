import { type CoefficientFrame, emptyFrame } from '../basis/frame.ts';
import type { BasisFunctions } from '../basis/time-basis.ts';
import wasm from '../kernels/generated/convolve.ts';
import { Workspace } from '../kernels/workspace.ts';
import { clamp, dbToAmplitude, TWO_PI } from '../math/units.ts';
import type { Convolver, Samples } from './reference-convolver.ts';

type ConvolveKernels = Record<'split' | 'convolve', (...args: number[]) => void>;

const GROUP_SAMPLES = 32;
const MAX_BLOCK_SAMPLES = 256;

/** The least-squares line through each function in each block, as the kernel reads it. */
function fitLines(basis: BasisFunctions, blockSamples: number, lines: Float32Array): void {
  for (let start = 0, i = 0; start < basis[0].length; start += blockSamples) {
    for (const values of basis) {
      const block = values.subarray(start, start + blockSamples);
      const middle = (block.length - 1) / 2;
      const mean = block.reduce((sum, value) => sum + value, 0) / block.length;
      const moment = block.reduce((sum, value, m) => sum + value * (m - middle), 0);
      const slope = block.length > 1 ? (12 * moment) / (block.length ** 3 - block.length) : 0;
      lines.fill(mean - slope * middle, i, i + 2).fill(4 * slope, i + 2, i + 4);
      i += 4;
    }
  }
}

/** Rebuilds the taps once a block and moves them along a straight line from sample to sample. */
export class SimdConvolver implements Convolver {
  private readonly kernels: ConvolveKernels;
  private readonly regionSamples: number;
  private readonly dimensions: number;
  private readonly pairs: Float32Array;
  private readonly planes: Float32Array;
  private readonly coefficients: Float32Array;
  private readonly lines: Float32Array;
  private readonly scratch: Float32Array;

  constructor(
    basis: BasisFunctions,
    private readonly taps: number,
    private readonly blockSamples: number,
  ) {
    if (blockSamples < 1 || blockSamples % GROUP_SAMPLES !== 0) {
      throw new RangeError(`a block must be a multiple of ${GROUP_SAMPLES} samples`);
    }
    this.regionSamples = basis[0].length;
    this.dimensions = basis.length;
    const blocks = Math.ceil(this.regionSamples / blockSamples);
    const planeLength = blocks * blockSamples + 4 * Math.ceil(taps / 4);
    const sizes = [2 * planeLength, 3 * planeLength, 2 * taps * basis.length, 4 * blocks * basis.length];
    sizes.push(8 * taps + 3 * GROUP_SAMPLES);
    const workspace = new Workspace<ConvolveKernels>(wasm, 4 * sizes.reduce((sum, size) => sum + size));
    this.kernels = workspace.kernels;
    [this.pairs, this.planes, this.coefficients, this.lines, this.scratch] = sizes.map((size) =>
      workspace.f32(size),
    );
    fitLines(basis, blockSamples, this.lines);
  }

  apply(frame: CoefficientFrame, input: Samples, output: Samples): void {
    const { blockSamples, taps, dimensions, pairs, planes } = this;
    const regionStart = frame.region * this.regionSamples;
    const from = Math.max(regionStart, output.start);
    const to = Math.min(regionStart + this.regionSamples, output.start + output.pairs.length / 2);
    if (to <= from) return;

    const firstBlock = Math.floor((from - regionStart) / blockSamples);
    const blocksStart = regionStart + firstBlock * blockSamples;
    const blocks = Math.ceil((to - blocksStart) / blockSamples);
    const count = blocks * blockSamples + taps - 1;
    this.copyIn(input, blocksStart - frame.commonDelaySamples - (taps - 1), count);
    this.coefficients.set(frame.coefficients);

    const planeBytes = planes.byteLength / 3;
    this.kernels.split(pairs.byteOffset, count, planes.byteOffset, planeBytes);
    this.kernels.convolve(
      planes.byteOffset + 4 * (taps - 1),
      planeBytes,
      this.coefficients.byteOffset,
      taps,
      dimensions,
      this.lines.byteOffset + 16 * dimensions * firstBlock,
      blocks,
      blockSamples,
      this.scratch.byteOffset,
      pairs.byteOffset,
    );
    const result = pairs.subarray(2 * (from - blocksStart), 2 * (to - blocksStart));
    output.pairs.set(result, 2 * (from - output.start));
  }

  private copyIn(input: Samples, start: number, count: number): void {
    const skipped = 2 * (start - input.start);
    const first = clamp(-skipped, 0, 2 * count);
    const last = clamp(input.pairs.length - skipped, first, 2 * count);
    this.pairs.fill(0, 0, first).fill(0, last, 2 * count);
    if (last > first) this.pairs.set(input.pairs.subarray(skipped + first, skipped + last), first);
  }
}

/**
 * For taps that turn too fast for straight lines:  y = Σ_d f_d·(Υ[·, d] ∗ x).  It is exact, at the cost of
 * one static filter for each basis function.
 */
export class FilterBankConvolver implements Convolver {
  private readonly filter: SimdConvolver;
  private readonly column: CoefficientFrame;
  private readonly filtered: Float32Array;

  constructor(
    private readonly basis: BasisFunctions,
    taps: number,
  ) {
    this.filter = new SimdConvolver([new Float64Array(basis[0].length).fill(1)], taps, MAX_BLOCK_SAMPLES);
    this.column = emptyFrame(taps, 1);
    this.filtered = new Float32Array(2 * basis[0].length);
  }

  apply(frame: CoefficientFrame, input: Samples, output: Samples): void {
    const { basis, column } = this;
    const regionStart = frame.region * basis[0].length;
    const from = Math.max(regionStart, output.start);
    const to = Math.min(regionStart + basis[0].length, output.start + output.pairs.length / 2);
    if (to <= from) return;

    const sum = output.pairs.subarray(2 * (from - output.start), 2 * (to - output.start)).fill(0);
    const part = { start: from, pairs: this.filtered.subarray(0, sum.length) };
    column.region = frame.region;
    column.commonDelaySamples = frame.commonDelaySamples;
    for (let d = 0; d < basis.length; d++) {
      for (let i = 0; i < column.coefficients.length; i += 2) {
        column.coefficients[i] = frame.coefficients[i * basis.length + 2 * d];
        column.coefficients[i + 1] = frame.coefficients[i * basis.length + 2 * d + 1];
      }
      this.filter.apply(column, input, part);
      const values = basis[d];
      for (let i = 0, m = from - regionStart; i < sum.length; i += 2, m++) {
        sum[i] += values[m] * part.pairs[i];
        sum[i + 1] += values[m] * part.pairs[i + 1];
      }
    }
  }
}

/**
 * The fastest convolver whose own error stays 15 dB under the target. A line through an arc of θ radians
 * misses it by θ²/√720 RMS; where even the shortest block turns too far, the filter bank takes over.
 * `maxDoppler` is in cycles per sample.
 */
export function createConvolver(
  basis: BasisFunctions,
  taps: number,
  maxDoppler: number,
  errorTargetDb: number,
): Convolver {
  const arc = Math.sqrt(Math.sqrt(720) * dbToAmplitude(errorTargetDb - 15));
  const longest = Math.min(MAX_BLOCK_SAMPLES, arc / (TWO_PI * maxDoppler));
  const blockSamples = GROUP_SAMPLES * Math.floor(longest / GROUP_SAMPLES);
  return blockSamples > 0
    ? new SimdConvolver(basis, taps, blockSamples)
    : new FilterBankConvolver(basis, taps);
}
