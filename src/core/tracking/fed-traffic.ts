import type { Vehicle } from '../scenario/scene-schema.ts';
import { Traffic, VehicleBox } from '../scene/traffic.ts';
import type { Motion, Pose } from '../scene/trajectory.ts';
import { axisOf, type Course, courseOf, poseOn } from './course.ts';
import { DEFAULT_SIZE } from './pose-frame.ts';

export const MAX_FED_VEHICLES = 1000;
/** The longest link that the emulator is laid out for. */
export const MAX_FED_RANGE_M = 20_000;

export interface TrackedVehicle extends Omit<Vehicle, 'waypoints'> {
  /** Its place in the traffic. Those that carry antennas come first. */
  slot: number;
  /** False while the echo of one that has left fades out. */
  present: boolean;
  course: Course;
}

/** All that the channel knows of a feed, from `atS` until the next state. */
export interface TrafficState {
  /** Since the run's start. */
  atS: number;
  /** Of the newest pose. */
  simulatorS: number;
  /** How often an antenna has been moved at once. */
  jumps: number;
  vehicles: TrackedVehicle[];
}

class FedMotion implements Motion {
  present = false;
  course = courseOf(0, 0, axisOf(0), axisOf(0), axisOf(0));

  constructor(private readonly limitMps: number) {}

  maxSpeedMps(): number {
    return this.limitMps;
  }

  exists(): boolean {
    return this.present;
  }

  poseAt(timeS: number, pose: Pose): void {
    poseOn(this.course, timeS, pose);
  }
}

/** A fixed number of places, which a feed's vehicles take and leave. */
export class FedTraffic extends Traffic {
  override readonly vehicles: readonly VehicleBox[];
  override readonly rangeM = MAX_FED_RANGE_M;
  private readonly motions: FedMotion[];

  /** `carriers` are the vehicles with antennas, which stand at their first waypoints until a state is applied. The Doppler window is laid out for `maxSpeedMps`. */
  constructor(carriers: readonly Vehicle[], maxSpeedMps: number) {
    super([], 0);
    this.motions = Array.from({ length: MAX_FED_VEHICLES }, () => new FedMotion(maxSpeedMps));
    carriers.forEach(({ waypoints: [[, x, y]] }, slot) => {
      this.motions[slot].course = courseOf(0, 0, axisOf(x), axisOf(y), axisOf(0));
    });
    this.vehicles = this.motions.map(
      (motion, slot) => new VehicleBox(carriers[slot] ?? { id: '', ...DEFAULT_SIZE }, motion),
    );
  }

  apply({ vehicles, jumps }: TrafficState): void {
    this.jumps = jumps;
    for (const motion of this.motions) motion.present = false;
    for (const vehicle of vehicles) {
      this.motions[vehicle.slot].present = vehicle.present;
      this.motions[vehicle.slot].course = vehicle.course;
      this.vehicles[vehicle.slot].become(vehicle);
    }
  }
}
