import type { Antenna } from '../scene/antenna.ts';
import { Pose } from '../scene/trajectory.ts';
import type { PathSet } from './path-set.ts';
import type { ScattererGains } from './scatterer-gains.ts';
import type { Scatterer } from './scatterers.ts';
import type { Instant, Survey } from './survey.ts';

/** Surveys that the paths between two surveys depend on: one before, those two, and one after. */
export const SURVEYS_KEPT = 4;

/** Places in the kernel's `link`. As arguments, these numbers would each be boxed on the heap. */
const LINK = { tx: 0, rx: 5, cyclesPerM: 10, distanceM: 11, length: 12 } as const;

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
  private readonly link: Float64Array;
  private readonly blend: Float32Array;
  /** The kernel knows only the antennas' motion. This is what each vehicle's own adds to its echo. */
  private readonly echoShiftsHz: Float64Array;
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
    this.link = paths.workspace.f64(LINK.length);
    this.link[LINK.cyclesPerM] = 1 / survey.wavelengthM;
    this.blend = paths.workspace.f32(1);
    this.echoShiftsHz = new Float64Array(survey.world.traffic.vehicles.length);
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

  /** Fills the path set for the antennas' present poses, between the middle surveys. */
  trace(instant: Instant): void {
    const { paths, link, echoShiftsHz } = this;
    this.describe(this.survey.world.tx, LINK.tx);
    this.describe(this.survey.world.rx, LINK.rx);
    link[LINK.distanceM] = instant.distanceM;
    this.blend[0] = instant.blend;
    const echoes = this.moveVehicles(instant);
    paths.count = this.active.length;
    paths.workspace.kernels.tracePaths(
      paths.count,
      link.byteOffset,
      this.positions.byteOffset,
      this.plane,
      paths.gains.byteOffset,
      paths.excessDelaysNs.byteOffset,
      paths.dopplersHz.byteOffset,
    );
    paths.workspace.kernels.turnGains(
      paths.count,
      this.blend.byteOffset,
      this.weights.byteOffset,
      this.plane,
      paths.gains.byteOffset,
    );
    for (let i = 0; i < echoes; i++) paths.dopplersHz[i] += echoShiftsHz[i];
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

  private describe(antenna: Antenna, at: number): void {
    const { link } = this;
    link[at] = antenna.x;
    link[at + 1] = antenna.y;
    link[at + 2] = antenna.z;
    link[at + 3] = antenna.vx;
    link[at + 4] = antenna.vy;
  }

  /** Moves the scatterers that are vehicles, which come first, and returns their number. */
  private moveVehicles({ timeS }: Instant): number {
    const { active, pose } = this;
    for (let i = 0; i < active.length; i++) {
      const { vehicle } = active[i];
      if (!vehicle) return i;
      vehicle.motion.poseAt(timeS, pose);
      this.positions[i] = pose.x;
      this.positions[this.plane + i] = pose.y;
      this.echoShiftsHz[i] = 0;
      this.addEchoShift(i, this.survey.world.tx);
      this.addEchoShift(i, this.survey.world.rx);
    }
    return active.length;
  }

  private addEchoShift(slot: number, antenna: Antenna): void {
    const { pose } = this;
    const dx = pose.x - antenna.x;
    const dy = pose.y - antenna.y;
    const legM = Math.sqrt(dx * dx + dy * dy + (this.active[slot].z - antenna.z) ** 2) || 1;
    this.echoShiftsHz[slot] -= (dx * pose.vx + dy * pose.vy) / legM / this.survey.wavelengthM;
  }
}
