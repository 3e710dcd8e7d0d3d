import type { Vehicle } from '../scenario/scene-schema.ts';
import { type Motion, Pose, Trajectory } from './trajectory.ts';

/** A vehicle as a box, at the time of the last `Traffic.moveTo`. */
export class VehicleBox extends Pose {
  id = '';
  lengthM = NaN;
  widthM = NaN;
  heightM = NaN;
  /** Counts the changes of id or size, which only a feed makes. */
  revision = 0;
  present = false;
  cos = NaN;
  sin = NaN;

  constructor(
    size: Omit<Vehicle, 'waypoints'>,
    readonly motion: Motion,
  ) {
    super();
    this.become(size);
  }

  become({ id, lengthM, widthM, heightM }: Omit<Vehicle, 'waypoints'>): void {
    if (id === this.id && lengthM === this.lengthM && widthM === this.widthM && heightM === this.heightM)
      return;
    Object.assign(this, { id, lengthM, widthM, heightM });
    this.revision++;
  }
}

export class Traffic {
  readonly vehicles: readonly VehicleBox[];
  /** How far apart two antennas may get, where their ways are not known beforehand. */
  readonly rangeM: number = 0;
  /** Counts the times that an antenna was moved at once. What was surveyed before is then void. */
  jumps = 0;

  constructor(vehicles: readonly Vehicle[], startS: number) {
    this.vehicles = vehicles.map(
      (vehicle) => new VehicleBox(vehicle, new Trajectory(vehicle.waypoints, startS)),
    );
  }

  moveTo(timeS: number): void {
    for (const vehicle of this.vehicles) {
      vehicle.present = vehicle.motion.exists(timeS);
      if (!vehicle.present) continue;
      vehicle.motion.poseAt(timeS, vehicle);
      vehicle.cos = Math.cos(vehicle.heading);
      vehicle.sin = Math.sin(vehicle.heading);
    }
  }
}
