import type { PoseFrame } from '../../core/tracking/pose-frame.ts';

/** A loop that is further behind its simulator tests nothing. The poses are about 60 MB. */
export const BACKLOG = { mostS: 5, mostPoses: 300_000 };

export interface Arrival {
  frame: PoseFrame;
  /** On the clock that the radio plays. */
  arrivedS: number;
}

const posesIn = ({ frame }: Arrival): number => 1 + frame.vehicles.length;

/** The frames that the channel's regions have not reached yet. Past its limits it skips to the newest. */
export class PoseQueue {
  /** How much of the feed is left out, by which later frames are due earlier. */
  skippedS = 0;
  private waiting: Arrival[] = [];
  private poses = 0;
  private dropped = 0;

  get length(): number {
    return this.waiting.length;
  }

  push(arrival: Arrival): void {
    const { waiting } = this;
    waiting.push(arrival);
    this.poses += posesIn(arrival);
    if (arrival.arrivedS - waiting[0].arrivedS <= BACKLOG.mostS && this.poses <= BACKLOG.mostPoses) return;
    this.dropped += waiting.length - 1;
    [this.waiting, this.poses] = [[arrival], posesIn(arrival)];
  }

  /** How many frames have been dropped since the last call. The newest is then due at `atS`. */
  takeDropped(atS: number): number {
    if (this.dropped === 0) return 0;
    const dropped = this.dropped + this.waiting.length - 1;
    const [newest] = this.waiting.slice(-1);
    this.clear();
    this.push(newest);
    this.skippedS = Math.max(0, newest.arrivedS - atS);
    return dropped;
  }

  /** The next frame, if it is due. */
  take(atS: number): Arrival | undefined {
    const next = this.waiting.at(0);
    if (!next || next.arrivedS - atS > this.skippedS) return undefined;
    this.poses -= posesIn(next);
    return this.waiting.shift();
  }

  clear(): void {
    [this.waiting, this.poses, this.dropped, this.skippedS] = [[], 0, 0, 0];
  }
}
