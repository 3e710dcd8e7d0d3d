import { type Body, CLOCK_MODES, type Setup, type Status } from '../../../formats/stream/messages.ts';
import { FrameBuffer } from './frame-buffer.ts';

/** Plays one link's frames against the radio's clock, and counts what goes wrong. Times are given to it. */
export class Playout {
  readonly buffer: FrameBuffer;
  readonly faults = { lost: 0, late: 0, duplicates: 0, reordered: 0, rejected: 0 };
  playedRegions = 0;
  clock = { epoch: 0, fromRegion: -1, untilRegion: 0 };
  private clockStartMs = 0;
  private drivenRegions: number | undefined;

  /** `windowRegions` may be on their way at once without overflowing the socket. */
  constructor(
    private readonly setup: Setup,
    readonly windowRegions: number,
  ) {
    this.buffer = new FrameBuffer(setup, setup.bufferRegions);
  }

  get status(): Status {
    const { nextRegion, seenRegions, endRegion, gapRegions } = this.buffer;
    return {
      ...this.faults,
      ...{ epoch: this.clock.epoch, nextRegion, gapRegions, playedRegions: this.playedRegions },
      limitRegion: Math.min(endRegion, Math.max(nextRegion, seenRegions) + this.windowRegions),
      bufferFill: nextRegion - this.playedRegions,
    };
  }

  setClock(clock: Body<'clock'>, nowMs: number): void {
    if (clock.epoch <= this.clock.epoch) return;
    if (clock.fromRegion !== this.clock.fromRegion) {
      this.clockStartMs = nowMs;
      this.drivenRegions &&= clock.fromRegion;
    }
    this.clock = clock;
  }

  accept(head: Body<'frame'>, payload: Uint8Array, nowMs: number): void {
    const { buffer, faults } = this;
    this.advance(nowMs);
    if (this.setup.clockMode === CLOCK_MODES.free && head.region < this.playedRegions) {
      if (head.fragment === 0) faults.late++;
      return;
    }
    const arrival = buffer.accept(head, payload);
    if (arrival === 'rejected') faults.rejected++;
    else if (arrival === 'duplicate') faults.duplicates++;
    else {
      if (arrival === 'reordered') faults.reordered++;
      if (buffer.isWhole(head.region) && head.region < this.begunRegions(nowMs)) faults.late++;
    }
  }

  advance(nowMs: number): void {
    const { buffer, setup } = this;
    const due = setup.clockMode === CLOCK_MODES.unpaced ? Infinity : this.begunRegions(nowMs);
    if (setup.clockMode === CLOCK_MODES.free) {
      for (; buffer.nextRegion < Math.min(due, buffer.endRegion); this.faults.lost++) buffer.substituteNext();
    }
    this.playedRegions = Math.max(this.playedRegions, Math.min(due, buffer.nextRegion));
  }

  /** For a radio whose converter is its clock: so many regions have begun. Times no longer count. */
  driveTo(regions: number): void {
    this.drivenRegions = regions;
    this.advance(0);
  }

  /** Frees the played regions before this one. */
  release(region: number): void {
    this.buffer.releasedRegions = Math.max(this.buffer.releasedRegions, Math.min(region, this.playedRegions));
  }

  private begunRegions(nowMs: number): number {
    const { fromRegion, untilRegion } = this.clock;
    if (this.drivenRegions !== undefined) return Math.min(untilRegion, this.drivenRegions);
    const regions = ((nowMs - this.clockStartMs) * this.setup.sampleRateHz) / 1000 / this.setup.regionSamples;
    return Math.min(untilRegion, fromRegion + Math.floor(regions) + 1);
  }
}
