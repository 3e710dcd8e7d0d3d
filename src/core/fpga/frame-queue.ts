import { KINDS, MAX_SHIFT, REGION_MASK } from './words.ts';

export interface FixedFrame {
  region: number;
  delay: number;
  shift: number;
  mantissas: Float64Array;
}

/** How far region `a` is ahead of `b`, on the core's counter of 30 bits. */
export const regionsAhead = (a: number, b: number): number => ((a - b) << 2) >> 2;

/** The core's FIFO and loader, without their timing: a frame counts as loaded once its words are queued. */
export class FrameQueue {
  late = 0;
  rejected = 0;
  private held: FixedFrame | undefined;
  private region: number | undefined;
  private loading: FixedFrame | undefined;
  private filled = 0;
  private readonly chunks: Int32Array[] = [];
  private readAt = 0;

  constructor(
    private readonly mantissaCount: number,
    private readonly maxDelay: number,
  ) {}

  push(words: Int32Array): void {
    if (words.length > 0) this.chunks.push(words.slice());
  }

  /** Loads up to the first frame that is not overdue. */
  advance(nextRegion: number): void {
    for (;;) {
      if (this.held) {
        if (regionsAhead(this.held.region, nextRegion) >= 0) return;
        this.held = undefined;
        this.late++;
      }
      const [chunk] = this.chunks;
      if (!chunk) return;
      this.read(chunk[this.readAt++]);
      if (this.readAt < chunk.length) continue;
      this.chunks.shift();
      this.readAt = 0;
    }
  }

  take(region: number): FixedFrame | undefined {
    this.advance(region);
    const { held } = this;
    if (held?.region !== region) return undefined;
    this.held = undefined;
    return held;
  }

  private read(word: number): void {
    const { loading, region } = this;
    const [kind, shift, delay] = [word >>> 30, (word >> 16) & 63, word & 0xffff];
    if (loading && kind === KINDS.coefficient) {
      loading.mantissas[this.filled++] = (word << 7) >> 7;
      if (this.filled === this.mantissaCount) [this.held, this.loading] = [loading, undefined];
    } else if (region !== undefined && kind === KINDS.scale && delay <= this.maxDelay && shift <= MAX_SHIFT) {
      this.loading = { region, delay, shift, mantissas: new Float64Array(this.mantissaCount) };
      [this.region, this.filled] = [undefined, 0];
    } else {
      if (loading || region !== undefined) this.rejected++;
      this.loading = undefined;
      this.region = kind === KINDS.region ? word & REGION_MASK : undefined;
    }
  }
}
