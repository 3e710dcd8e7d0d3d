import { setImmediate as nextTurn } from 'node:timers/promises';
import type { PoseFrame } from '../../core/tracking/pose-frame.ts';
import { type FeedSink, type Pace, sharedNowMs } from './pose-feed.ts';

/** Hands on the frames of a source that has no clock of its own, each at its time. */
export class Stepper {
  private pace: Pace = 'hold';
  private sinceMs = 0;
  /** When the source's time is 0. */
  private zeroMs: number | undefined;
  private stopped = false;
  private wake: (() => void) | undefined;

  setPace(pace: Pace, sinceMs = sharedNowMs()): void {
    if (pace !== this.pace) [this.sinceMs, this.zeroMs] = [sinceMs, undefined];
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
    sink: Pick<FeedSink, 'frame'>,
  ): Promise<void> {
    let lastS: number | undefined;
    [this.sinceMs, this.zeroMs] = [sharedNowMs(), undefined];
    for await (const frame of frames) {
      for (;;) {
        if (this.stopped) return;
        if (this.pace === 'hurry') break;
        if (this.pace === 'real-time') this.zeroMs ??= this.sinceMs - 1000 * (lastS ?? frame.timeS);
        const waitMs = (this.dueMs(frame) ?? Infinity) - sharedNowMs();
        if (waitMs <= 0) break;
        await this.nap(Math.min(waitMs, 1000));
      }
      lastS = frame.timeS;
      sink.frame(frame, this.dueMs(frame));
      await nextTurn();
    }
  }

  private dueMs({ timeS }: PoseFrame): number | undefined {
    return this.zeroMs === undefined ? undefined : this.zeroMs + 1000 * timeS;
  }

  private nap(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.wake = () => resolve(clearTimeout(timer));
    });
  }
}
