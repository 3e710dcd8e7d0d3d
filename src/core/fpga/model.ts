import { clamp } from '../math/units.ts';
import type { Core, CoreCounts } from './core.ts';
import { type FixedFrame, FrameQueue, regionsAhead } from './frame-queue.ts';
import type { CoreLimits } from './sizes.ts';
import { FULL_SCALE, imaginaryOf, MAX_SHIFT, realOf, REGION_MASK, sampleWord, TAP_SHIFT } from './words.ts';

const MAX_REPEATS = 256;
const HISTORY_MASK = 2 ** 16 - 1;
const TAP_UNIT = 2 ** -TAP_SHIFT;
const SHIFT_UNITS = Float64Array.from({ length: MAX_SHIFT + 1 }, (_, shift) => 2 ** -shift);

const atFullScale = (value: number): boolean => value === FULL_SCALE - 1 || value === -FULL_SCALE;
const roundHalfAway = (value: number): number => Math.sign(value) * Math.floor(Math.abs(value) + 0.5);
const saturate = (value: number): number => clamp(value, -FULL_SCALE, FULL_SCALE - 1);

/**
 * hardware/fpga, bit for bit:
 *   h[m, l] = ⌊Σ_d Υ[l, d]·f_d[m] / 2²¹ + ½⌋,   y[n] = saturate(round(Σ_l h[m, l]·x[n − c − l] / 2^shift)).
 * Every sum is a whole number below 2⁴⁷, and so exact in double precision.
 */
export class CoreModel implements Core {
  private taps = 1;
  private dimensions = 1;
  private regionSamples = 1;
  /** d runs fastest. */
  private basis = new Float64Array(1);
  private readonly history = new Int32Array(HISTORY_MASK + 1);
  private newest = 0;
  private place = 0;
  private untilRegion = 0;
  private repeats = 0;
  private bypass = false;
  private frame: FixedFrame | undefined;
  private queue!: FrameQueue;
  private tally!: Omit<CoreCounts, 'late' | 'rejected'>;

  constructor(readonly limits: CoreLimits) {
    this.clear();
  }

  load(taps: number, basis: Int32Array[]): void {
    const dimensions = (this.dimensions = basis.length);
    this.taps = taps;
    this.regionSamples = basis[0].length;
    this.basis = Float64Array.from(
      { length: dimensions * this.regionSamples },
      (_, i) => basis[i % dimensions][Math.floor(i / dimensions)],
    );
    this.clear();
  }

  clear(): void {
    this.queue = new FrameQueue(2 * this.taps * this.dimensions, this.limits.maxCommonDelaySamples);
    this.tally = { playedRegions: 0, underruns: 0, inputClipped: 0, outputClipped: 0 };
    this.history.fill(0);
    this.place = this.untilRegion = 0;
    this.frame = undefined;
  }

  queueFrames(words: Int32Array): void {
    this.queue.push(words);
  }

  runUntil(region: number): void {
    this.untilRegion = region;
  }

  setBypass(on: boolean): void {
    this.bypass = on;
  }

  async filter(samples: Int32Array): Promise<Int32Array> {
    return samples.map((sample) => this.step(sample));
  }

  async counts(): Promise<CoreCounts> {
    const { queue, tally } = this;
    queue.advance(tally.playedRegions);
    return { ...tally, late: queue.late, rejected: queue.rejected };
  }

  async close(): Promise<void> {
    this.clear();
  }

  private step(sample: number): number {
    const { place, tally } = this;
    this.newest = (this.newest + 1) & HISTORY_MASK;
    this.history[this.newest] = sample;
    if (atFullScale(realOf(sample)) || atFullScale(imaginaryOf(sample))) tally.inputClipped++;
    const runs = place > 0 || this.beginRegion();
    if (runs) this.place = (place + 1) % this.regionSamples;
    if (this.bypass) return sample;
    return runs && this.frame ? this.convolve(this.frame, place) : 0;
  }

  /** False while the clock stands. */
  private beginRegion(): boolean {
    const { tally } = this;
    if (regionsAhead(tally.playedRegions, this.untilRegion) >= 0) return false;
    const frame = this.queue.take(tally.playedRegions);
    tally.playedRegions = (tally.playedRegions + 1) & REGION_MASK;
    if (frame) [this.frame, this.repeats] = [frame, 0];
    else {
      tally.underruns++;
      if (++this.repeats > MAX_REPEATS) this.frame = undefined;
    }
    return true;
  }

  private convolve({ mantissas, delay, shift }: FixedFrame, place: number): number {
    const { basis, dimensions, history, taps } = this;
    const first = place * dimensions;
    let re = 0;
    let im = 0;
    for (let l = 0, i = 0; l < taps; l++) {
      let sumRe = 0;
      let sumIm = 0;
      for (let d = 0; d < dimensions; d++, i += 2) {
        sumRe += mantissas[i] * basis[first + d];
        sumIm += mantissas[i + 1] * basis[first + d];
      }
      const tapRe = Math.floor(sumRe * TAP_UNIT + 0.5);
      const tapIm = Math.floor(sumIm * TAP_UNIT + 0.5);
      const x = history[(this.newest - delay - l) & HISTORY_MASK];
      re += tapRe * realOf(x) - tapIm * imaginaryOf(x);
      im += tapRe * imaginaryOf(x) + tapIm * realOf(x);
    }
    const unit = SHIFT_UNITS[shift];
    re = roundHalfAway(re * unit);
    im = roundHalfAway(im * unit);
    if (re !== saturate(re) || im !== saturate(im)) this.tally.outputClipped++;
    return sampleWord(saturate(re), saturate(im));
  }
}
