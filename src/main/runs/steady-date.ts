import { makeEvent, type Moment, type RunEvent } from '../../api/run.ts';

/** More than NTP slews, or than a thread is held up between two readings. */
const JUMP_MS = 2000;

/** The date as it would be had nobody set the computer's clock since this began. */
export class SteadyDate {
  private readonly originMs = Date.now() - performance.now();
  private toldOffsetMs = 0;

  get nowMs(): number {
    return this.originMs + performance.now();
  }

  /** An event if the computer's clock has jumped since the last call. */
  takeEvents(moment: Moment): RunEvent[] {
    const jumpMs = Date.now() - this.nowMs - this.toldOffsetMs;
    this.toldOffsetMs += jumpMs;
    if (Math.abs(jumpMs) < JUMP_MS) return [];
    const jump = `${Math.round(Math.abs(jumpMs) / 1000)} s ${jumpMs > 0 ? 'forward' : 'back'}`;
    return [
      makeEvent('wall-clock', moment, `the computer's clock has jumped ${jump}; the run keeps its own time`),
    ];
  }
}
