import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FrameSink, PoseFrame } from '../../core/tracking/pose-frame.ts';
import type { Pace } from './pose-feed.ts';

/** Hands on the frames of a source that has no clock of its own, each at its time. */
export class Stepper {
  private pace: Pace = 'hold';
  private stopped = false;
  private wake: (() => void) | undefined;

  setPace(pace: Pace): void {
    this.pace = pace;
    this.wake?.();
  }

  stop(): void {
    this.stopped = true;
    this.wake?.();
  }

  /** The next frame is fetched while the last is current, so that fetching it adds no jitter. */
  async play(
    frames: AsyncIterable<PoseFrame> | Iterable<PoseFrame>,
    sink: Pick<FrameSink, 'frame'>,
  ): Promise<void> {
    let lastS: number | undefined;
    let zeroMs: number | undefined;
    for await (const frame of frames) {
      for (;;) {
        if (this.stopped) return;
        if (this.pace !== 'real-time') zeroMs = undefined;
        if (this.pace === 'hurry') break;
        if (this.pace === 'real-time') zeroMs ??= performance.now() - 1000 * (lastS ?? frame.timeS);
        const waitMs = zeroMs === undefined ? Infinity : zeroMs + 1000 * frame.timeS - performance.now();
        if (waitMs <= 0) break;
        await this.nap(Math.min(waitMs, 1000));
      }
      lastS = frame.timeS;
      sink.frame(frame);
      await nextTurn();
    }
  }

  private nap(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.wake = () => resolve(clearTimeout(timer));
    });
  }
}
