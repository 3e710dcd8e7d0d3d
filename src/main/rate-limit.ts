/** A stream may be ahead of its rate by this long, as when a buffer drains after a stall. */
const BURST_S = 5;

/** A token bucket. Times are given to it, in seconds on a clock that never goes back. */
export class RateLimit {
  /** When all that was taken is paid for, at the rate. */
  private paidS = -Infinity;

  constructor(readonly perSecond: number) {}

  /** How long until the stream is within its rate again; 0 while it is. */
  waitS(nowS: number): number {
    return Math.max(0, this.paidS - nowS - BURST_S);
  }

  take(count: number, nowS: number): void {
    this.paidS = Math.max(this.paidS, nowS) + count / this.perSecond;
  }
}
