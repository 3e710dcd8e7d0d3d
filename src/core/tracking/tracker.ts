import { MAX_FED_VEHICLES, type TrafficState } from './fed-traffic.ts';
import { Fleet } from './fleet.ts';
import type { PoseFrame } from './pose-frame.ts';
import { SimulatorClock } from './simulator-clock.ts';

/** Vehicles drive on for this long without a pose, or for this many frames if that is longer. */
const TRUST = { leastS: 0.25, frames: 3, mostS: 3 };
/** A frame that is older than the newest by less was only overtaken on its way. */
const RESTART_S = 1;
const NOTABLE_SPEED_ERROR = 0.02;
const NOTABLE_STEP_S = 0.3;
const LISTED_IDS = 5;

export interface FeedEvent {
  type: `feed-${'silent' | 'paused' | 'resumed' | 'restart' | 'clock' | 'teleport' | 'vehicles' | 'unbound' | 'input' | 'overrun'}`;
  message: string;
}

const listed = (ids: string[]): string =>
  ids.slice(0, LISTED_IDS).join(', ') +
  (ids.length > LISTED_IDS ? ` and ${ids.length - LISTED_IDS} more` : '');

/** Turns frames, which arrive when they will, into smooth motion on the run's clock. It knows no wall clock. */
export class Tracker {
  readonly clock = new SimulatorClock();
  private readonly fleet: Fleet;
  private newest: { simulatorS: number; arrivedS: number; takenS: number } | undefined;
  /** When a frame last came, new or not. */
  private heardS = -Infinity;
  private periodS = 0;
  private halted = false;
  private needsSetting = true;
  private told = { speed: false, full: false };

  constructor(
    carriers: readonly string[],
    private readonly tell: (event: FeedEvent) => void,
  ) {
    this.fleet = new Fleet(carriers);
  }

  private get trustS(): number {
    return Math.min(TRUST.mostS, Math.max(TRUST.leastS, (TRUST.frames * this.periodS) / this.clock.speed));
  }

  stateAt(atS: number): TrafficState {
    const { jumps, vehicles } = this.fleet;
    return { atS, simulatorS: this.newest?.simulatorS ?? NaN, jumps, vehicles };
  }

  /** Our own clock has stood still, so the next frame sets the simulator's against it. */
  resynchronise(): void {
    this.needsSetting = true;
  }

  /** Tells when the vehicles begin to brake for want of poses. */
  watch(nowS: number): void {
    const { newest } = this;
    if (!newest || this.halted || nowS - newest.takenS <= this.trustS) return;
    this.halted = true;
    const at = `${newest.simulatorS.toFixed(2)} s`;
    if (nowS - this.heardS < this.trustS / 2)
      this.tell({ type: 'feed-paused', message: `the simulator's time stands at ${at}; the vehicles stop` });
    else
      this.tell({ type: 'feed-silent', message: `no pose since the simulator's ${at}; the vehicles stop` });
  }

  /** Takes in a frame, with effect from `nowS`. False if it brings nothing new. */
  take(frame: PoseFrame, arrivedS: number, nowS: number): boolean {
    const { clock, newest } = this;
    const stepS = frame.timeS - (newest?.simulatorS ?? -Infinity);
    const restarts = stepS < -RESTART_S || (stepS < 0 && this.halted);
    this.heardS = nowS;
    let afresh = false;
    if (stepS > 0 || restarts) afresh = this.advance(frame.timeS, arrivedS, nowS, restarts);
    else if (stepS < 0 || this.halted || arrivedS - (newest?.arrivedS ?? 0) > this.trustS / 2) return false;

    const update = { nowS, simulatorS: clock.timeAt(nowS), rate: clock.rate, trustS: this.trustS, afresh };
    const { came, left, teleported, lostCarriers, leftOut } = this.fleet.take(frame, update);
    const note = (type: FeedEvent['type'], ids: string[], what: string): void => {
      if (ids.length > 0) this.tell({ type, message: `${what}: ${listed(ids)}` });
    };
    note('feed-vehicles', came, 'in the feed');
    note('feed-vehicles', left, 'gone from the feed');
    note('feed-teleport', teleported, 'moved at once, further than it could drive');
    note('feed-unbound', lostCarriers, 'gone from the feed, so its antenna stands still');
    if (!this.told.full) note('feed-input', leftOut, `left out, beyond ${MAX_FED_VEHICLES} vehicles`);
    this.told.full ||= leftOut.length > 0;
    return true;
  }

  /** Moves the simulator's clock to a new frame. True if it had to step. */
  private advance(simulatorS: number, arrivedS: number, nowS: number, restarts: boolean): boolean {
    const { clock, newest } = this;
    const at = `${simulatorS.toFixed(2)} s`;
    const isSet = restarts || this.halted || this.needsSetting;
    if (restarts) this.tell({ type: 'feed-restart', message: `the simulator has started again, at ${at}` });
    else if (this.halted)
      this.tell({ type: 'feed-resumed', message: `poses again, from the simulator's ${at}` });
    if (isSet) clock.set(simulatorS, arrivedS);
    if (newest && !restarts && !this.needsSetting) {
      // A long gap counts for little, but a slow feed is learnt within a few frames.
      const gapS = Math.min(simulatorS - newest.simulatorS, 2 * this.trustS * clock.speed);
      this.periodS += (this.periodS === 0 ? 1 : 0.2) * (gapS - this.periodS);
    }
    const stepS = clock.follow(simulatorS, arrivedS, nowS);
    if (Math.abs(stepS) > NOTABLE_STEP_S)
      this.tell({
        type: 'feed-clock',
        message: `the simulator's time has slipped by ${stepS.toFixed(2)} s against ours`,
      });
    const isOff = Math.abs(clock.speed - 1) > NOTABLE_SPEED_ERROR;
    if (isOff && !this.told.speed) {
      const message = `the simulator runs at ${clock.speed.toFixed(2)} times real time, and Doppler shifts scale with it`;
      this.tell({ type: 'feed-clock', message });
    }
    this.told.speed = isOff;
    this.halted = this.needsSetting = false;
    this.newest = { simulatorS, arrivedS, takenS: nowS };
    return isSet || stepS !== 0;
  }
}
