import type { Design } from '../../core/basis/design.ts';
import type { CoefficientFrame } from '../../core/basis/frame.ts';
import type { BasisFunctions } from '../../core/basis/time-basis.ts';
import { timeBasisOf } from '../../core/channel.ts';
import { createConvolver } from '../../core/signal/convolver.ts';
import type { Convolver, Samples } from '../../core/signal/reference-convolver.ts';
import type { Rounding } from '../../core/signal/simd-convolver.ts';
import { quantiseBasis } from '../../formats/stream/fixed-point.ts';
import type { Address } from '../../formats/stream/messages.ts';
import type { Playout } from './virtual/playout.ts';
import type { VirtualRadio } from './virtual/virtual-radio.ts';

/** The line holds this many blocks, so that the history is moved only once in as many. */
const LINE_BLOCKS = 8;

/** Takes an unbroken signal through the frames of one link, block by block. */
export class ContinuousLink {
  readonly basis: BasisFunctions;
  /** On the run's clock: the output before this sample has left. */
  doneSamples = 0;
  /** Sees each frame before it is used, and may scale it. */
  onFrame: ((frame: CoefficientFrame) => void) | undefined;
  /** The past that the longest delay reaches, then the blocks as they come. */
  private readonly line: Samples;
  private readonly lineBytes: Uint8Array;
  private readonly historySamples: number;
  private filledSamples: number;
  private readonly convolver: Convolver;
  private waiting: { beforeSample: number; resolve(): void } | undefined;

  constructor(
    private readonly radio: VirtualRadio,
    private readonly address: Address,
    private readonly design: Design,
    private readonly blockSamples: number,
    rounding?: Rounding,
  ) {
    const { taps, maxDopplerHz, sampleRateHz, errorTargetDb, maxCommonDelaySamples } = design;
    this.basis = quantiseBasis(timeBasisOf(design).functions);
    this.convolver = createConvolver(this.basis, taps, maxDopplerHz / sampleRateHz, errorTargetDb, rounding);
    this.filledSamples = this.historySamples = maxCommonDelaySamples + taps;
    this.line = { start: 0, pairs: new Float32Array(2 * (this.historySamples + LINE_BLOCKS * blockSamples)) };
    this.lineBytes = new Uint8Array(this.line.pairs.buffer);
    radio.samplePorts++;
  }

  /** Undefined until the link is set up, and after it is closed. */
  get playout(): Playout | undefined {
    return this.radio.linkOf(this.address)?.playout;
  }

  /** The place for these bytes of the next block's float32 pairs. */
  inputBytes(from: number, to: number): Uint8Array {
    return this.lineBytes.subarray(8 * this.filledSamples + from, 8 * this.filledSamples + to);
  }

  /** Before a block that does not follow the last. */
  forgetHistory(): void {
    this.line.pairs.fill(0, 0, 2 * this.filledSamples);
  }

  /** Takes the next block, as long as `output`. Where the playout has no frame, the output is silent. */
  convolve(output: Samples): void {
    const { line, playout, historySamples } = this;
    const { regionSamples } = this.design;
    const count = output.pairs.length / 2;
    const playedSamples = (playout?.playedRegions ?? 0) * regionSamples;
    const end = Math.max(output.start, Math.min(output.start + count, playedSamples));
    line.start = output.start - this.filledSamples;
    for (let at = output.start; playout && at < end; at += regionSamples - (at % regionSamples)) {
      const frame = playout.buffer.frameOf(Math.floor(at / regionSamples));
      this.onFrame?.(frame);
      this.convolver.apply(frame, line, output);
    }
    output.pairs.fill(0, 2 * (end - output.start));
    this.release(end);
    this.filledSamples += count;
    if (2 * (this.filledSamples + this.blockSamples) <= line.pairs.length) return;
    line.pairs.copyWithin(0, 2 * (this.filledSamples - historySamples), 2 * this.filledSamples);
    this.filledSamples = historySamples;
  }

  release(beforeSample: number): void {
    this.radio.release(this.address, Math.floor(beforeSample / this.design.regionSamples));
  }

  markDone(beforeSample: number): void {
    this.doneSamples = beforeSample;
    if (!this.waiting || this.waiting.beforeSample > beforeSample) return;
    this.waiting.resolve();
    this.waiting = undefined;
  }

  /** For one caller at a time. */
  async whenDone(beforeSample: number): Promise<void> {
    if (this.doneSamples >= beforeSample) return;
    await new Promise<void>((resolve) => (this.waiting = { beforeSample, resolve }));
  }
}
