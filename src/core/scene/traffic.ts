import type { Vehicle } from '../scenario/scene-schema.ts';
import { type Motion, Pose, Trajectory } from './trajectory.ts';

/** A vehicle as a box, at the time of the last `Traffic.moveTo`. */
export class VehicleBox extends Pose {
  readonly id: string;
  readonly lengthM: number;
  readonly widthM: number;
  readonly heightM: number;
  present = false;
  cos = NaN;
  sin = NaN;

  constructor(
    size: Omit<Vehicle, 'waypoints'>,
    readonly motion: Motion,
  ) {
    super();
    ({ id: this.id, lengthM: this.lengthM, widthM: this.widthM, heightM: this.heightM } = size);
  }
}

export class Traffic {
  readonly vehicles: readonly VehicleBox[];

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
