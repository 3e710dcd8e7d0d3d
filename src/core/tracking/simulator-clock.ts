import { clamp } from '../math/units.ts';

const WINDOW_S = 0.5;
const WINDOWS_KEPT = 8;
/** The least delayed frame of this long tells the simulator's time. */
const ENVELOPE_S = 1.5;
const SLEW_TIME_S = 3;
/** Slewing scales every Doppler shift by as much. */
const MAX_SLEW = 0.02;
/** Less than this is jitter, or a crystal's error, which slewing absorbs. */
const LEAST_DRIFT = 0.005;
const MAX_OFFSET_ERROR_S = 0.3;
/** Frames that were held up come in a burst, and the last of them tells the time. */
const SETTLING = { forS: 0.25, errorS: 0.02 };

interface Reading {
  arrivedS: number;
  offsetS: number;
}

/**
 * The simulator's time as a function of ours. A frame is only ever late, so it follows the earliest arrivals,
 * and it changes its rate rather than step.
 */
export class SimulatorClock {
  /** Simulator seconds in one of ours, as measured. */
  speed = 1;
  /** The slope of `timeAt`: the speed, and the slew. */
  rate = 1;
  private knot = { ourS: 0, simulatorS: 0 };
  private setS = -Infinity;
  /** The least delayed frame of each window, oldest first. */
  private readonly best: Reading[] = [];
  private recent: Reading[] = [];

  timeAt(ourS: number): number {
    return this.knot.simulatorS + this.rate * (ourS - this.knot.ourS);
  }

  set(simulatorS: number, arrivedS: number): void {
    this.knot = { ourS: arrivedS, simulatorS };
    this.rate = this.speed;
    this.setS = arrivedS;
    this.recent = [];
  }

  /** Takes in a frame, and steers from `nowS` on. Returns the step made, which is 0 unless slewing cannot do. */
  follow(simulatorS: number, arrivedS: number, nowS: number): number {
    const reading = { arrivedS, offsetS: simulatorS - arrivedS };
    this.measureSpeed(reading);
    this.recent.push(reading);
    while (this.recent[0].arrivedS < arrivedS - ENVELOPE_S) this.recent.shift();
    let targetS = -Infinity;
    for (const seen of this.recent)
      targetS = Math.max(targetS, seen.arrivedS + seen.offsetS + this.speed * (nowS - seen.arrivedS));
    const errorS = targetS - this.timeAt(nowS);
    const settles = arrivedS - this.setS < SETTLING.forS && errorS > SETTLING.errorS;
    if (settles || Math.abs(errorS) > MAX_OFFSET_ERROR_S) {
      const stepS = simulatorS - this.timeAt(arrivedS);
      this.set(simulatorS, arrivedS);
      return stepS;
    }
    this.knot = { ourS: nowS, simulatorS: this.timeAt(nowS) };
    this.rate = this.speed * (1 + clamp(errorS / SLEW_TIME_S, -MAX_SLEW, MAX_SLEW));
    return 0;
  }

  /** The median slope between windows, which a step or a stall does not move. */
  private measureSpeed(reading: Reading): void {
    const { best } = this;
    const last = best.at(-1);
    if (last && Math.floor(last.arrivedS / WINDOW_S) === Math.floor(reading.arrivedS / WINDOW_S)) {
      if (reading.offsetS > last.offsetS) best[best.length - 1] = reading;
      return;
    }
    const slopes = best
      .slice(1)
      .map((b, i) => (b.offsetS - best[i].offsetS) / (b.arrivedS - best[i].arrivedS));
    slopes.sort((a, b) => a - b);
    if (slopes.length >= 3) {
      const [low, median, high] = [0.25, 0.5, 0.75].map((share) => slopes[Math.floor(share * slopes.length)]);
      // Jitter gives slopes of both signs.
      const drifts = low > LEAST_DRIFT || high < -LEAST_DRIFT;
      this.speed = drifts ? clamp(1 + median, 0.05, 20) : 1;
    }
    if (best.push(reading) > WINDOWS_KEPT) best.shift();
  }
}
