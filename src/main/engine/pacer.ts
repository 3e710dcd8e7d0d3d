import type { ChannelTotals } from '../../api/run.ts';
import { Histogram } from '../../core/math/histogram.ts';
import { roundTo } from '../../formats/text/number.ts';

const DELAY_BIN_MS = 0.1;
const DELAY_RANGE_MS = 2000;

/** The sender's copy of the radio's clock. Times are given to it, from a clock that never jumps. */
export class Pacer {
  readonly leadRegions: number;
  private fromRegion = 0;
  private startMs: number | undefined;
  private readonly delays = new Histogram(DELAY_BIN_MS, DELAY_RANGE_MS);

  constructor(
    private readonly regionMs: number,
    leadMs: number,
  ) {
    this.leadRegions = Math.ceil(leadMs / regionMs) + 1;
  }

  get running(): boolean {
    return this.startMs !== undefined;
  }

  get sendDelayMs(): ChannelTotals['sendDelayMs'] {
    const { delays } = this;
    const [median, p99, max] = [0.5, 0.99, 1].map((share) => roundTo(delays.quantile(share), 1));
    return { median, p99, max };
  }

  /** Stands still at a region, while the radio's buffer is filled. */
  holdAt(region: number): void {
    this.fromRegion = region;
    this.startMs = undefined;
  }

  /** Returns the region that begins now. */
  start(nowMs: number): number {
    this.startMs = nowMs;
    return this.fromRegion;
  }

  /** The region being played, with its fraction. */
  position(nowMs: number): number {
    return this.fromRegion + (nowMs - (this.startMs ?? nowMs)) / this.regionMs;
  }

  /** A status is always old, so a radio that is ahead of us has a faster clock. */
  follow(playedRegions: number, nowMs: number): void {
    const aheadRegions = playedRegions - 1 - this.position(nowMs);
    if (this.startMs !== undefined && aheadRegions > 0) this.startMs -= aheadRegions * this.regionMs;
  }

  isDue(region: number, nowMs: number): boolean {
    return region < this.position(nowMs) + this.leadRegions;
  }

  noteSent(region: number, nowMs: number): void {
    if (this.running) this.delays.add((this.position(nowMs) + this.leadRegions - region) * this.regionMs);
  }
}
