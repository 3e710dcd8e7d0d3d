import type { Channel } from '../../core/channel.ts';
import { createConvolver } from '../../core/signal/convolver.ts';
import type { Convolver } from '../../core/signal/reference-convolver.ts';
import { quantiseBasis, quantiseFrame } from '../../formats/stream/fixed-point.ts';

const CHUNK_SAMPLES = 1 << 18;

/** Takes a signal through a channel chunk by chunk, with the frames as a radio would receive them. */
export class ChannelFilter {
  /** The place for the next chunk: a whole number of regions. Only the last chunk may be shorter. */
  readonly input: Float32Array;
  samples = 0;
  regions = 0;
  maxActivePaths = 0;
  maxDroppedPaths = 0;
  maxDroppedPowerShare = 0;

  private readonly convolver: Convolver;
  private readonly historySamples: number;
  /** The past that the longest delay reaches, then `input`. */
  private readonly line: Float32Array;
  private readonly output: Float32Array;

  constructor(private readonly channel: Channel) {
    const { regionSamples, taps, maxDopplerHz, sampleRateHz, errorTargetDb } = channel.design;
    const basis = quantiseBasis(channel.basis.functions);
    this.convolver = createConvolver(basis, taps, maxDopplerHz / sampleRateHz, errorTargetDb);
    const chunkSamples = regionSamples * Math.ceil(CHUNK_SAMPLES / regionSamples);
    this.historySamples = channel.design.maxCommonDelaySamples + taps;
    this.line = new Float32Array(2 * (this.historySamples + chunkSamples));
    this.input = this.line.subarray(2 * this.historySamples);
    this.output = new Float32Array(2 * chunkSamples);
  }

  /** Filters the first `count` samples of `input`. The result is reused by the next call. */
  process(count: number): Float32Array {
    const { channel, line, historySamples } = this;
    const { design, projector } = channel;
    const input = { start: this.samples - historySamples, pairs: line };
    const output = { start: this.samples, pairs: this.output.subarray(0, 2 * count) };
    this.samples += count;
    for (; this.regions * design.regionSamples < this.samples; this.regions++) {
      const frame = channel.compute(this.regions);
      quantiseFrame(frame, design.coefficientBits);
      this.convolver.apply(frame, input, output);
      this.maxActivePaths = Math.max(this.maxActivePaths, projector.activePaths);
      this.maxDroppedPaths = Math.max(this.maxDroppedPaths, projector.droppedPaths);
      this.maxDroppedPowerShare = Math.max(this.maxDroppedPowerShare, projector.droppedPowerShare);
    }
    line.copyWithin(0, 2 * count, 2 * (count + historySamples));
    return output.pairs;
  }
}
