import type { CoefficientFrame } from '../basis/frame.ts';
import type { BasisFunctions } from '../basis/time-basis.ts';
import relaxedWasm from '../kernels/generated/convolve-relaxed.ts';
import exactWasm from '../kernels/generated/convolve.ts';
import { canRun, Workspace } from '../kernels/workspace.ts';
import { clamp } from '../math/units.ts';
import type { Convolver, Samples } from './reference-convolver.ts';

type ConvolveKernels = Record<'split' | 'convolve', (...args: number[]) => void>;

export const GROUP_SAMPLES = 32;
export const MAX_BLOCK_SAMPLES = 256;

/**
 * `exact` gives the same bits on every machine. `fastest` fuses multiplications and additions where the runtime has
 * relaxed SIMD, so it is only for samples that no replay has to repeat.
 */
export type Rounding = 'exact' | 'fastest';

export const hasRelaxedSimd = (): boolean => canRun(relaxedWasm);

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
    rounding: Rounding = 'exact',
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
    const wasm = rounding === 'fastest' && hasRelaxedSimd() ? relaxedWasm : exactWasm;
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
