import { axisOf, blendInto, type Course, courseOf, gapBetweenM, wrapRad } from './course.ts';
import { MAX_FED_VEHICLES, type TrackedVehicle } from './fed-traffic.ts';
import { type Kinematics, kinematicsOf } from './kinematics.ts';
import { type FedVehicle, findVehicle, type PoseFrame } from './pose-frame.ts';

/** A pose further than this from where the vehicle was thought to be is a teleport. */
export const TELEPORT_M = 2;
/** After a guess, a larger error is put right at once. */
const SETTLED_M = 0.05;
/** Longer than an echo takes to fade out. */
const FADING_S = 0.2;

/** When and how a frame is taken in. */
export interface Update {
  nowS: number;
  /** The simulator's time now, and its rate against ours. */
  simulatorS: number;
  rate: number;
  trustS: number;
  /** The clock has stepped, so what went before says nothing of now. */
  afresh: boolean;
}

/** The ids of those to which something has happened. */
export type Changes = Record<'came' | 'left' | 'teleported' | 'lostCarriers' | 'leftOut', string[]>;

interface Track {
  tracked: TrackedVehicle;
  /** Undefined for a carrier that is not in the feed. */
  known: Kinematics | undefined;
}

function courseFor(known: Kinematics, { nowS, simulatorS, rate, trustS }: Update): Course {
  const { vehicle, velocityMps = [0, 0], accelerationMps2, turnRateRadPerS } = known;
  const ageS = simulatorS - known.timeS;
  const [x, y] = [vehicle.x, vehicle.y].map((m, i) => {
    const [mps, mps2] = [velocityMps[i], accelerationMps2[i]];
    return axisOf(m + ageS * (mps + (ageS * mps2) / 2), rate * (mps + ageS * mps2), rate * rate * mps2);
  });
  const heading = axisOf(wrapRad(vehicle.headingRad + ageS * turnRateRadPerS), rate * turnRateRadPerS);
  return courseOf(nowS, trustS, x, y, heading);
}

/** The vehicles of a feed as they come, move and go. */
export class Fleet {
  jumps = 0;
  /** By the carrier's place, or by the feed's id. */
  private readonly tracks = new Map<number | string, Track>();
  private fading: { tracked: TrackedVehicle; untilS: number }[] = [];
  private readonly freeSlots: number[];

  /** `carriers` are the ids or names of the vehicles with antennas. */
  constructor(private readonly carriers: readonly string[]) {
    const length = MAX_FED_VEHICLES - carriers.length;
    this.freeSlots = Array.from({ length }, (_, i) => MAX_FED_VEHICLES - 1 - i);
  }

  get vehicles(): TrackedVehicle[] {
    return [...this.tracks.values(), ...this.fading].map(({ tracked }) => tracked);
  }

  take({ timeS, vehicles }: PoseFrame, update: Update): Changes {
    const changes: Changes = { came: [], left: [], teleported: [], lostCarriers: [], leftOut: [] };
    const bound = this.carriers.map((key) => findVehicle(vehicles, key));
    for (const [slot, vehicle] of bound.entries())
      if (vehicle) this.move(slot, vehicle, timeS, update, changes);
    for (const vehicle of vehicles)
      if (!bound.includes(vehicle)) this.move(vehicle.id, vehicle, timeS, update, changes);

    for (const [key, track] of this.tracks) {
      if (!track.known || Math.abs(timeS - track.known.timeS) <= update.trustS * update.rate) continue;
      changes[typeof key === 'number' ? 'lostCarriers' : 'left'].push(track.tracked.id);
      track.known = undefined;
      if (typeof key === 'string') this.retire(key, track, update.nowS);
    }
    for (const { tracked, untilS } of this.fading)
      if (untilS <= update.nowS) this.freeSlots.push(tracked.slot);
    this.fading = this.fading.filter(({ untilS }) => untilS > update.nowS);
    return changes;
  }

  private retire(key: string, { tracked }: Track, nowS: number): void {
    this.tracks.delete(key);
    this.fading.push({ tracked: { ...tracked, present: false }, untilS: nowS + FADING_S });
  }

  private move(
    key: number | string,
    vehicle: FedVehicle,
    timeS: number,
    update: Update,
    changes: Changes,
  ): void {
    const track = this.tracks.get(key);
    if (track?.known?.timeS === timeS && !update.afresh) return;
    const id = typeof key === 'number' ? this.carriers[key] : vehicle.name || vehicle.id;
    const before = track?.known && track.known.timeS < timeS ? track.known : undefined;
    // Rates that are derived across a teleport would be nonsense.
    const follows = before && (!before.velocityMps || surpriseM(before, vehicle, timeS) <= TELEPORT_M);
    const known = kinematicsOf(vehicle, timeS, follows ? before : undefined);
    const course = courseFor(known, update);
    let slot = typeof key === 'number' ? key : track?.tracked.slot;
    if (!track?.known) changes.came.push(id);

    if (track) {
      const gapM = gapBetweenM(track.tracked.course, course);
      const hasGuessed = update.afresh || !before?.velocityMps;
      if (gapM <= (hasGuessed ? SETTLED_M : TELEPORT_M)) blendInto(track.tracked.course, course);
      else {
        if (!hasGuessed) changes.teleported.push(id);
        if (typeof key === 'number') this.jumps++;
        else {
          // Its echo fades out here and in there.
          this.retire(key, track, update.nowS);
          slot = undefined;
        }
      }
    }
    slot ??= this.freeSlots.pop();
    if (slot === undefined) {
      if (!track) changes.came.pop();
      return void changes.leftOut.push(id);
    }
    const { lengthM, widthM, heightM } = vehicle;
    this.tracks.set(key, { known, tracked: { id, slot, present: true, lengthM, widthM, heightM, course } });
  }
}

/** How far a pose is from where the one before leads. */
function surpriseM(before: Kinematics, vehicle: FedVehicle, timeS: number): number {
  const [vx, vy] = before.velocityMps ?? [0, 0];
  const [ax, ay] = before.accelerationMps2;
  const s = timeS - before.timeS;
  return Math.hypot(
    before.vehicle.x + s * (vx + (s * ax) / 2) - vehicle.x,
    before.vehicle.y + s * (vy + (s * ay) / 2) - vehicle.y,
  );
}
