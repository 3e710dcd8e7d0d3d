const LEAST_S = 1;
const LEAST_FRAMES = 5;

export interface SilenceListener {
  silent?(forS: number): void;
  spoke?(afterS: number): void;
}

/**
 * Notices a modem that says nothing. No connection can tell one that hangs, or whose datagrams go astray, from one
 * out of range. Ticks are counted, so that a stall of ours is not blamed on it.
 */
export class SilenceWatch {
  private silentS = 0;
  private isTold = false;

  constructor(private readonly listener: SilenceListener) {}

  tick(stepS: number, framesPerSecond = Infinity): void {
    this.silentS += stepS;
    if (this.isTold || this.silentS < Math.max(LEAST_S, LEAST_FRAMES / framesPerSecond)) return;
    this.isTold = true;
    this.listener.silent?.(this.silentS);
  }

  hear(): void {
    if (this.isTold) this.listener.spoke?.(this.silentS);
    this.reset();
  }

  reset(): void {
    [this.silentS, this.isTold] = [0, false];
  }
}
