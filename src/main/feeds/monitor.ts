import type { FeedHealth } from '../../api/feeds.ts';
import {
  type FedScenery,
  type FedVehicle,
  isPlausible,
  type PoseFrame,
  withSize,
} from '../../core/tracking/pose-frame.ts';
import { roundTo } from '../../formats/text/number.ts';

const WINDOW_MS = 2000;
/** A feed, or a vehicle in it, is taken to be gone after this long, or after three frames if that is longer. */
const QUIET_S = 0.25;
const MAX_FAULT_CAUSES = 20;
export const MAX_SCENERY_OBJECTS = 100_000;
const MAX_SEEN_VEHICLES = 100_000;
const MAX_TIME_S = 1e10;

/** The least-squares line of arrival against the simulator's time, and the scatter about it. */
function timingOf(
  arrivals: readonly [arrivedMs: number, timeS: number][],
): Pick<FeedHealth, 'rateHz' | 'jitterMs' | 'speed'> {
  const count = arrivals.length;
  if (count < 3) return { rateHz: null, jitterMs: null, speed: null };
  const [meanMs, meanS] = [0, 1].map((i) => arrivals.reduce((sum, pair) => sum + pair[i] / count, 0));
  let [ss, sm, mm] = [0, 0, 0];
  for (const [ms, s] of arrivals) {
    ss += (s - meanS) ** 2;
    sm += (s - meanS) * (ms - meanMs);
    mm += (ms - meanMs) ** 2;
  }
  return {
    rateHz: roundTo((1000 * (count - 1)) / (arrivals[count - 1][0] - arrivals[0][0]), 1),
    jitterMs: roundTo(Math.sqrt(Math.max(0, mm - (sm * sm) / ss) / (count - 2)), 2),
    speed: roundTo((1000 * ss) / sm, 3),
  };
}

/** What a feed has sent so far, and how well. */
export class FeedMonitor {
  readonly scenery = new Map<string, FedScenery>();
  anchors: PoseFrame['anchors'];
  problem: string | null = null;
  private frames = 0;
  private heardMs = -Infinity;
  private arrivals: [arrivedMs: number, timeS: number][] = [];
  private readonly seen = new Map<string, { vehicle: FedVehicle; timeS: number }>();
  private readonly faults = new Map<string, number>();

  /** The newest pose of every vehicle that is in the feed. */
  get vehicles(): FedVehicle[] {
    return Array.from(this.seen.values(), ({ vehicle }) => vehicle);
  }

  private get quietS(): number {
    const [before, last] = this.arrivals.slice(-2);
    return Math.max(QUIET_S, last ? 3 * Math.min(1, last[1] - before[1]) : 0);
  }

  fault(cause: string): void {
    const known = this.faults.has(cause) || this.faults.size < MAX_FAULT_CAUSES ? cause : 'other faults';
    this.faults.set(known, (this.faults.get(known) ?? 0) + 1);
  }

  /** A late or repeated datagram. One that is much older, or follows a silence, is from a simulator's new start. */
  isOvertaken({ timeS }: PoseFrame, arrivedMs: number): boolean {
    const [newestMs, newestS] = this.arrivals.at(-1) ?? [-Infinity, -Infinity];
    const { quietS } = this;
    return timeS < newestS && newestS - timeS <= quietS && arrivedMs - newestMs <= 1000 * quietS;
  }

  /** Returns the frame's usable vehicles, each with a size. */
  take({ timeS, vehicles, scenery = [], anchors }: PoseFrame, arrivedMs: number): PoseFrame | undefined {
    if (!(Math.abs(timeS) < MAX_TIME_S)) return void this.fault('a frame with an impossible time');
    const isUsable = (box: FedVehicle | FedScenery): boolean => {
      const usable = isPlausible(box);
      if (!usable) this.fault('an object with an impossible position, size or speed');
      return usable;
    };
    for (const object of scenery.filter(isUsable)) {
      if (this.scenery.size < MAX_SCENERY_OBJECTS) this.scenery.set(object.id, object);
      else if (!this.scenery.has(object.id)) this.fault(`scenery beyond ${MAX_SCENERY_OBJECTS} objects`);
    }
    this.anchors = anchors ?? this.anchors;
    this.heardMs = arrivedMs;
    const stepS = timeS - (this.arrivals.at(-1)?.[1] ?? -Infinity);
    if (stepS < -this.quietS) this.arrivals = [];
    if (stepS > 0 || this.arrivals.length === 0) {
      this.frames++;
      this.arrivals.push([arrivedMs, timeS]);
      while (this.arrivals.length > 3 && this.arrivals[0][0] < arrivedMs - WINDOW_MS) this.arrivals.shift();
    }
    const frame = { timeS, vehicles: vehicles.filter(isUsable).map(withSize) };
    for (const vehicle of frame.vehicles) {
      if (this.seen.size < MAX_SEEN_VEHICLES || this.seen.has(vehicle.id))
        this.seen.set(vehicle.id, { vehicle, timeS });
      else this.fault(`a vehicle beyond ${MAX_SEEN_VEHICLES} at a time`);
    }
    const { quietS } = this;
    for (const [id, last] of this.seen) if (Math.abs(timeS - last.timeS) > quietS) this.seen.delete(id);
    return frame;
  }

  health(nowMs: number): Omit<FeedHealth, 'address'> {
    const { frames, problem } = this;
    const newest = this.arrivals.at(-1);
    const isRecent = (ms: number): boolean => nowMs - ms <= 1000 * this.quietS;
    const quietState = isRecent(this.heardMs) ? 'paused' : 'silent';
    return {
      state: !newest ? 'waiting' : isRecent(newest[0]) ? 'live' : quietState,
      ...{ problem, frames, ...timingOf(this.arrivals) },
      simulatorS: newest?.[1] ?? null,
      ageMs: newest ? roundTo(nowMs - newest[0], 1) : null,
      sceneryObjects: this.scenery.size,
      faults: Array.from(this.faults, ([cause, count]) => ({ cause, count })),
    };
  }
}
