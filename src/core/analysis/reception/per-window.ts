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
  private written = 0;
  /** Lost since the last frame that arrived. They stay out of the ring, since they may be taken back. */
  private trailing = 0;

  constructor(frames = DEFAULT_WINDOW_FRAMES) {
    this.ring = new Uint8Array(frames);
  }

  get value(): WindowPer | null {
    const { ring, written, trailing } = this;
    const frames = Math.min(ring.length, written + trailing);
    let lost = Math.min(frames, trailing);
    for (let back = frames - lost; back > 0; back--) lost += ring[(written - back) % ring.length];
    return frames > 0 ? { frames, per: lost / frames, interval: wilsonInterval(lost, frames) } : null;
  }

  add(isLost: boolean, count = 1): void {
    const { ring } = this;
    if (isLost) return void (this.trailing += count);
    for (let i = Math.min(this.trailing, ring.length); i > 0; i--) ring[this.written++ % ring.length] = 1;
    for (let i = Math.min(count, ring.length); i > 0; i--) ring[this.written++ % ring.length] = 0;
    this.trailing = 0;
  }

  /** Takes back the newest losses. */
  remove(count: number): void {
    this.trailing = Math.max(0, this.trailing - count);
  }
}
