import type { Antenna } from '../scene/antenna.ts';
import { Pose } from '../scene/trajectory.ts';
import type { PathSet } from './path-set.ts';
import type { ScattererGains } from './scatterer-gains.ts';
import { PHASE_CYCLES, ROW, type ScattererTable, X, Y, Z } from './scatterer-table.ts';
import type { Instant, Survey } from './survey.ts';

/** Surveys that the paths between two surveys depend on: one before, those two, and one after. */
export const SURVEYS_KEPT = 4;

const AFTER_ALL_IDS = 2 ** 30 - 1;

/** Places in the kernel's `link`. As arguments, these numbers would each be boxed on the heap. */
const LINK = { tx: 0, rx: 5, cyclesPerM: 10, distanceM: 11, length: 12 } as const;

/**
 * The paths over scatterers. An amplitude is the mean of three surveys', and moves linearly from one mean
 * to the next, so a path that comes into view or leaves it fades over three intervals. Lengths, phases and
 * Doppler shifts are exact in every region.
 */
export class ScatteredPaths {
  /** Ids, in order. */
  private active: Int32Array;
  private spare: Int32Array;
  private activeCount = 0;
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
    private readonly table: ScattererTable,
  ) {
    this.active = new Int32Array(table.count);
    this.spare = new Int32Array(table.count);
    this.history = new Float32Array(SURVEYS_KEPT * table.count);
    this.plane = 4 * Math.ceil(paths.capacity / 4);
    this.positions = paths.workspace.f64(3 * this.plane);
    this.weights = paths.workspace.f32(3 * this.plane);
    this.link = paths.workspace.f64(LINK.length);
    this.link[LINK.cyclesPerM] = 1 / survey.wavelengthM;
    this.blend = paths.workspace.f32(1);
    this.echoShiftsHz = new Float64Array(survey.world.traffic.vehicles.length);
  }

  /** Takes in the next survey and forgets the oldest. */
  push({ count, visible, amplitudes }: ScattererGains): void {
    const { active, activeCount, history, spare: merged } = this;
    let kept = 0;
    for (let old = 0, fresh = 0; old < activeCount || fresh < count;) {
      const oldId = old < activeCount ? active[old] : AFTER_ALL_IDS;
      const freshId = fresh < count ? visible[fresh] : AFTER_ALL_IDS;
      const id = Math.min(oldId, freshId);
      const at = SURVEYS_KEPT * id;
      history[at] = history[at + 1];
      history[at + 1] = history[at + 2];
      history[at + 2] = history[at + 3];
      history[at + 3] = freshId === id ? amplitudes[fresh++] : 0;
      if (oldId === id) old++;
      if (history[at] + history[at + 1] + history[at + 2] + history[at + 3] > 0) merged[kept++] = id;
    }
    this.spare = active;
    this.active = merged;
    this.activeCount = kept;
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
    paths.count = this.activeCount;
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
    return slot < this.activeCount ? [this.positions[slot], this.positions[this.plane + slot]] : undefined;
  }

  private load(): void {
    const { active, history, plane, positions, weights } = this;
    const { rows } = this.table;
    for (let i = 0; i < this.activeCount; i++) {
      const at = SURVEYS_KEPT * active[i];
      const row = ROW * active[i];
      this.paths.ids[i] = active[i];
      positions[i] = rows[row + X];
      positions[plane + i] = rows[row + Y];
      positions[2 * plane + i] = rows[row + Z];
      weights[i] = (history[at] + history[at + 1] + history[at + 2]) / 3;
      weights[plane + i] = (history[at + 3] - history[at]) / 3;
      weights[2 * plane + i] = rows[row + PHASE_CYCLES];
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
    const { vehicles } = this.survey.world.traffic;
    for (let i = 0; i < this.activeCount; i++) {
      if (active[i] >= vehicles.length) return i;
      vehicles[active[i]].motion.poseAt(timeS, pose);
      this.positions[i] = pose.x;
      this.positions[this.plane + i] = pose.y;
      this.echoShiftsHz[i] = 0;
      this.addEchoShift(i, this.survey.world.tx);
      this.addEchoShift(i, this.survey.world.rx);
    }
    return this.activeCount;
  }

  private addEchoShift(slot: number, antenna: Antenna): void {
    const { pose } = this;
    const dx = pose.x - antenna.x;
    const dy = pose.y - antenna.y;
    const legM = Math.sqrt(dx * dx + dy * dy + (this.positions[2 * this.plane + slot] - antenna.z) ** 2) || 1;
    this.echoShiftsHz[slot] -= (dx * pose.vx + dy * pose.vy) / legM / this.survey.wavelengthM;
  }
}
