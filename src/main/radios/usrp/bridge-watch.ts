import { type EventType, makeEvent, type Moment, type RunEvent } from '../../../api/run.ts';
import type { Bridge } from './bridge.ts';

const TICK_MS = 250;
/** Ticks are counted, so that a stall of ours is not blamed on the bridge. */
const QUIET_TICKS = 4;
const LOST_TICKS = 20;

/** Notices a bridge that hangs. From its first status on, it sends one every 50 ms. */
export class BridgeWatch {
  /** Rejects when the bridge has failed, or has been silent for too long. */
  readonly failure: Promise<never>;
  private timer: NodeJS.Timeout | undefined;
  private ticks = 0;
  private isClosed = false;
  private readonly untold: [EventType, string][] = [];

  constructor(bridge: Bridge) {
    this.failure = new Promise((_, reject) => {
      bridge.failure.catch(reject);
      const tick = (): void => {
        if (++this.ticks === QUIET_TICKS) this.untold.push(['peer-silent', 'the UHD bridge does not answer']);
        if (this.ticks === LOST_TICKS) reject(new Error('the UHD bridge has stopped answering'));
      };
      bridge.on('status', () => {
        if (this.isClosed) return;
        if (this.ticks >= QUIET_TICKS) this.untold.push(['peer-back', 'the UHD bridge answers again']);
        this.ticks = 0;
        this.timer ??= setInterval(tick, TICK_MS);
      });
    });
    this.failure.catch(() => undefined);
  }

  takeEvents(now: Moment): RunEvent[] {
    return this.untold.splice(0).map(([type, message]) => makeEvent(type, now, message));
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.timer);
  }
}
