import type { Antenna } from '../scene/antenna.ts';
import { Pose } from '../scene/trajectory.ts';
import type { PathSet } from './path-set.ts';
import type { ScattererGains } from './scatterer-gains.ts';
import type { Scatterer } from './scatterers.ts';
import type { Survey } from './survey.ts';

/** Surveys that the paths between two surveys depend on: one before, those two, and one after. */
export const SURVEYS_KEPT = 4;

/**
 * The paths over scatterers. An amplitude is the mean of three surveys', and moves linearly from one mean
 * to the next, so a path that comes into view or leaves it fades over three intervals. Lengths, phases and
 * Doppler shifts are exact in every region.
 */
export class ScatteredPaths {
  private active: Scatterer[] = [];
  private spare: Scatterer[] = [];
  /** For each scatterer, its amplitudes in the last surveys, oldest first. */
  private readonly history: Float32Array;
  private readonly plane: number;
  private readonly positions: Float64Array;
  private readonly weights: Float32Array;
  private readonly lengths: Float64Array;
  private readonly rates: Float32Array;
  private readonly pose = new Pose();

  constructor(
    private readonly survey: Survey,
    private readonly paths: PathSet,
    scattererCount: number,
  ) {
    this.history = new Float32Array(SURVEYS_KEPT * scattererCount);
    this.plane = 4 * Math.ceil(paths.capacity / 4);
    this.positions = paths.workspace.f64(3 * this.plane);
    this.weights = paths.workspace.f32(3 * this.plane);
    this.lengths = paths.workspace.f64(this.plane);
    this.rates = paths.workspace.f32(this.plane);
  }

  /** Takes in the next survey and forgets the oldest. */
  push({ visible, amplitudes }: ScattererGains): void {
    const { active, history, spare: merged } = this;
    merged.length = 0;
    for (let old = 0, fresh = 0; old < active.length || fresh < visible.length;) {
      const oldId = old < active.length ? active[old].id : Infinity;
      const freshId = fresh < visible.length ? visible[fresh].id : Infinity;
      const scatterer = oldId < freshId ? active[old] : visible[fresh];
      const at = SURVEYS_KEPT * scatterer.id;
      history[at] = history[at + 1];
      history[at + 1] = history[at + 2];
      history[at + 2] = history[at + 3];
      history[at + 3] = freshId <= oldId ? amplitudes[fresh++] : 0;
      if (oldId <= freshId) old++;
      if (history[at] + history[at + 1] + history[at + 2] + history[at + 3] > 0) merged.push(scatterer);
    }
    this.spare = active;
    this.active = merged;
    this.load();
  }

  /** Fills the path set for the antennas' present poses, `blend` of the way between the middle surveys. */
  trace(timeS: number, distanceM: number, blend: number): void {
    const { paths, plane } = this;
    const { tx, rx } = this.survey.world;
    paths.count = this.active.length;
    this.moveVehicles(timeS, tx, rx);
    this.addLeg(tx);
    this.addLeg(rx);
    paths.workspace.kernels.finishPaths(
      paths.count,
      this.lengths.byteOffset,
      this.rates.byteOffset,
      this.weights.byteOffset,
      4 * plane,
      blend,
      this.survey.wavelengthM,
      distanceM,
      paths.gains.byteOffset,
      paths.excessDelaysNs.byteOffset,
      paths.dopplersHz.byteOffset,
    );
  }

  /** Where the path in this slot of the set scatters, or undefined for a direct ray. */
  positionOf(slot: number): [number, number] | undefined {
    return slot < this.active.length ? [this.positions[slot], this.positions[this.plane + slot]] : undefined;
  }

  private load(): void {
    const { active, history, plane, positions, weights } = this;
    for (let i = 0; i < active.length; i++) {
      const scatterer = active[i];
      const at = SURVEYS_KEPT * scatterer.id;
      this.paths.ids[i] = scatterer.id;
      positions[i] = scatterer.x;
      positions[plane + i] = scatterer.y;
      positions[2 * plane + i] = scatterer.z;
      weights[i] = (history[at] + history[at + 1] + history[at + 2]) / 3;
      weights[plane + i] = (history[at + 3] - history[at]) / 3;
      weights[2 * plane + i] = scatterer.phaseCycles;
    }
  }

  /** The kernel knows only the antennas' motion; a vehicle's own share of the rate is put in beforehand. */
  private moveVehicles(timeS: number, tx: Antenna, rx: Antenna): void {
    const { active, pose } = this;
    for (let i = 0; i < active.length; i++) {
      const { vehicle, z } = active[i];
      if (!vehicle) return;
      vehicle.motion.poseAt(timeS, pose);
      this.positions[i] = pose.x;
      this.positions[this.plane + i] = pose.y;
      this.rates[i] = this.recedingMps(tx, z) + this.recedingMps(rx, z);
    }
  }

  private recedingMps(antenna: Antenna, z: number): number {
    const dx = this.pose.x - antenna.x;
    const dy = this.pose.y - antenna.y;
    return (
      (dx * this.pose.vx + dy * this.pose.vy) / (Math.sqrt(dx * dx + dy * dy + (z - antenna.z) ** 2) || 1)
    );
  }

  private addLeg({ x, y, z, vx, vy }: Antenna): void {
    const { paths, positions, plane, lengths, rates } = this;
    paths.workspace.kernels.addLeg(
      paths.count,
      positions.byteOffset,
      8 * plane,
      x,
      y,
      z,
      vx,
      vy,
      lengths.byteOffset,
      rates.byteOffset,
    );
  }
}
