import { dbToAmplitude, dbToPower } from '../math/units.ts';
import type { Bounds } from '../scene/polygon.ts';
import { AMPLITUDE, DRAW, EXPONENT, IS_DISCRETE, ROW, X, Y, Z } from './scatterer-table.ts';
import type { Cluster, Facing, ScattererField } from './scatterers.ts';
import { amongStrongest } from './strongest.ts';
import type { Survey } from './survey.ts';

/** No scatterer's mean exceeds this share of the amplitude that a mirror in its place would send on. */
export const MIRROR_SHARE = 0.5;

const ALL_ROUND: Facing = { normalX: 0, normalY: 0 };

/** The scatterers that both antennas see at one instant, in order of id, and their paths' amplitudes. */
export class ScattererGains {
  count = 0;
  readonly visible: Int32Array;
  readonly amplitudes: Float64Array;
  /** Of the paths that are too long for the window. */
  fadedOutPower = 0;
  /** Of those that are not among the strongest. */
  omittedPower = 0;
  private readonly keptShares: Float64Array;
  private readonly isDiffuse: Uint8Array;
  private diffusePower = 0;
  private area?: Bounds;
  private candidates: Cluster[] = [];

  constructor(
    private readonly survey: Survey,
    private readonly field: ScattererField,
    private readonly strongestPaths: number,
  ) {
    const { count } = field.table;
    this.visible = new Int32Array(count);
    this.amplitudes = new Float64Array(count);
    this.keptShares = new Float64Array(count);
    this.isDiffuse = new Uint8Array(count);
  }

  evaluate(): void {
    const { survey, visible, amplitudes } = this;
    const { tx, rx, environment, traffic } = survey.world;
    if (this.area !== survey.area) {
      this.area = survey.area;
      this.candidates = this.field.near(survey.area);
    }
    this.count = 0;
    this.diffusePower = 0;
    traffic.vehicles.forEach((vehicle, i) => {
      if (!vehicle.present || i === tx.carrier || i === rx.carrier) return;
      this.field.follow(i);
      this.consider(i, ALL_ROUND);
    });
    for (const cluster of this.candidates) {
      if (!this.mayShow(cluster)) continue;
      for (let i = 0; i < cluster.count; i++) this.consider(cluster.firstId + i, cluster);
    }

    // Fitted power laws overshoot at short range, so the diffuse sum is held under the direct path's.
    const { direct, limits } = environment;
    const limit = dbToPower(direct.gainDb + limits.diffuseToDirectDb) / survey.distanceM ** direct.exponent;
    const diffuseScale = this.diffusePower > limit ? Math.sqrt(limit / this.diffusePower) : 1;
    const freeSpace = survey.wavelengthM / (4 * Math.PI);
    let kept = 0;
    this.fadedOutPower = 0;
    for (let i = 0; i < this.count; i++) {
      const amplitude = amplitudes[i] * freeSpace * (this.isDiffuse[i] ? diffuseScale : 1);
      const share = this.keptShares[i];
      this.fadedOutPower += amplitude * amplitude * (1 - share * share);
      if (share === 0) continue;
      visible[kept] = visible[i];
      amplitudes[kept++] = amplitude * share;
    }
    this.count = kept;
    this.omittedPower = 0;
    if (kept > this.strongestPaths) this.keepStrongest();
  }

  private keepStrongest(): void {
    const { visible, amplitudes } = this;
    const isKept = amongStrongest(amplitudes.subarray(0, this.count), this.strongestPaths);
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      if (isKept(amplitudes[i])) {
        visible[kept] = visible[i];
        amplitudes[kept++] = amplitudes[i];
      } else this.omittedPower += amplitudes[i] * amplitudes[i];
    }
    this.count = kept;
  }

  /** Most of a town is behind a wall, and is passed over a cluster at a time. */
  private mayShow({ x, y, radiusM, wall }: Cluster): boolean {
    const { fromTx, fromRx, world } = this.survey;
    if (wall && (wall.turnFrom(world.tx.x, world.tx.y) > 0 || wall.turnFrom(world.rx.x, world.rx.y) > 0)) {
      return false;
    }
    return fromTx.maySee(x, y, radiusM) && fromRx.maySee(x, y, radiusM);
  }

  private consider(id: number, { normalX, normalY }: Facing): void {
    const { survey } = this;
    const { tx, rx } = survey.world;
    const { rows, discretes } = this.field.table;
    const at = id * ROW;
    const x = rows[at + X];
    const y = rows[at + Y];
    const z = rows[at + Z];
    const facingTx = (tx.x - x) * normalX + (tx.y - y) * normalY;
    const facingRx = (rx.x - x) * normalX + (rx.y - y) * normalY;
    if (facingTx < 0 || facingRx < 0 || !survey.fromTx.sees(x, y, z) || !survey.fromRx.sees(x, y, z)) return;

    const outM = Math.sqrt(survey.fromTx.leg.lengthM ** 2 + (z - tx.z) ** 2) || 1e-9;
    const inM = Math.sqrt(survey.fromRx.leg.lengthM ** 2 + (z - rx.z) ** 2) || 1e-9;
    const excessM = outM + inM - survey.distanceM;
    if (excessM > survey.rangeM) return;

    const discrete = rows[at + IS_DISCRETE] ? discretes.get(id) : undefined;
    const exponent = rows[at + EXPONENT];
    const spreadM = discrete?.sumsLegs ? outM + inM : outM * inM;
    let mean = rows[at + AMPLITUDE] / (exponent === 2 ? spreadM : spreadM ** (exponent / 2));
    if (normalX !== 0 || normalY !== 0) mean *= Math.sqrt((facingTx * facingRx) / (outM * inM));
    mean = Math.min(mean, MIRROR_SHARE / (outM + inM));
    if (!discrete) this.diffusePower += mean * mean;

    const gainDb = (discrete?.fading.gainDb(outM + inM) ?? 0) - survey.scatteredLossDb(discrete?.vehicle);
    const antennas = tx.amplitudeToward(x, y) * rx.amplitudeToward(x, y);
    const slot = this.count++;
    this.visible[slot] = id;
    this.isDiffuse[slot] = discrete ? 0 : 1;
    this.amplitudes[slot] = mean * rows[at + DRAW] * antennas * (gainDb === 0 ? 1 : dbToAmplitude(gainDb));
    this.keptShares[slot] = survey.keptShare(excessM);
  }
}
