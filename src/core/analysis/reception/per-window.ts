import { wilsonInterval } from '../wilson.ts';

export const DEFAULT_WINDOW_FRAMES = 100;

export interface WindowPer {
  frames: number;
  per: number;
  /** Wilson's 95 % interval. It takes losses as independent, so it is too narrow for bursts. */
  interval: [number, number];
}

/** The packet error rate over the last frames sent. */
export class PerWindow {
  private readonly ring: Uint8Array;
  private at = 0;
  private filled = 0;
  private lost = 0;

  constructor(frames = DEFAULT_WINDOW_FRAMES) {
    this.ring = new Uint8Array(frames);
  }

  get value(): WindowPer | null {
    const { filled, lost } = this;
    return filled > 0 ? { frames: filled, per: lost / filled, interval: wilsonInterval(lost, filled) } : null;
  }

  add(isLost: boolean, count = 1): void {
    const { ring } = this;
    for (let i = Math.min(count, ring.length); i > 0; i--) {
      this.lost += Number(isLost) - ring[this.at];
      ring[this.at] = Number(isLost);
      this.at = (this.at + 1) % ring.length;
    }
    this.filled = Math.min(ring.length, this.filled + count);
  }

  /** Takes back the newest frames. */
  remove(count: number): void {
    const { ring } = this;
    for (let i = Math.min(count, this.filled); i > 0; i--, this.filled--) {
      this.at = (this.at + ring.length - 1) % ring.length;
      this.lost -= ring[this.at];
      ring[this.at] = 0;
    }
  }
}
