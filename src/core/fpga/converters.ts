// A core between ideal converters, for signals in any unit and frames of any gain.
import type { CoefficientFrame } from '../basis/frame.ts';
import type { BasisFunctions } from '../basis/time-basis.ts';
import { clamp, dbToAmplitude } from '../math/units.ts';
import { rebuildTaps, type Samples } from '../signal/reference-convolver.ts';
import type { Core } from './core.ts';
import type { LinkSizes } from './sizes.ts';
import { fromSampleWords, toBasisWords, toFrameWords, toSampleWords } from './words.ts';

export const INPUT_DBFS = -12;
/** Σ|h|² of the strongest frame. A narrow signal can gain more than that sum says. */
const CHANNEL_DB = -6;

/** Silence between bursts does not count. */
function rmsOf(pairs: Float32Array): number {
  let energy = 0;
  let count = 0;
  for (let i = 0; i < pairs.length; i += 2) {
    const power = pairs[i] * pairs[i] + pairs[i + 1] * pairs[i + 1];
    energy += power;
    if (power > 0) count++;
  }
  return count > 0 ? Math.sqrt(energy / count) : 1;
}

/** Sets the input to `INPUT_DBFS` and the digital gain by the frames, anew for each stretch of signal. */
export class Converters {
  private readonly taps: Float64Array;

  constructor(
    private readonly core: Core,
    private readonly link: LinkSizes,
    private readonly basis: BasisFunctions,
  ) {
    this.taps = new Float64Array(2 * link.taps);
    core.load(link.taps, toBasisWords(basis));
  }

  /** `frames` are those of the output's regions, in order. */
  async filter(frames: CoefficientFrame[], input: Samples, output: Samples): Promise<void> {
    const { core, link } = this;
    if (frames.length === 0) return;
    // The history goes in while the core's clock stands.
    const historySamples = link.maxCommonDelaySamples + link.taps;
    const start = frames[0].region * link.regionSamples - historySamples;
    const words = new Int32Array(output.start + output.pairs.length / 2 - start);
    const within = (sample: number): number => 2 * clamp(sample - input.start, 0, input.pairs.length / 2);
    const heard = input.pairs.subarray(within(start), within(start + words.length));
    const scale = dbToAmplitude(INPUT_DBFS) / rmsOf(heard);
    const gain = dbToAmplitude(CHANNEL_DB) / (this.strongestOf(frames) || 1);
    toSampleWords(heard, scale, words.subarray(Math.max(0, input.start - start)));

    core.clear();
    frames.forEach((frame, i) => core.queueFrames(toFrameWords(frame, gain, i)));
    const silence = core.filter(words.subarray(0, historySamples));
    core.runUntil(frames.length);
    const [, result] = await Promise.all([silence, core.filter(words.subarray(historySamples))]);
    fromSampleWords(result.subarray(output.start - start - historySamples), scale * gain, output.pairs);
  }

  private strongestOf(frames: CoefficientFrame[]): number {
    const { regionSamples } = this.link;
    let strongest = 0;
    for (const frame of frames) {
      for (const place of [0, regionSamples >> 1, regionSamples - 1]) {
        rebuildTaps(frame, this.basis, place, this.taps);
        strongest = Math.max(strongest, Math.hypot(...this.taps));
      }
    }
    return strongest;
  }
}
