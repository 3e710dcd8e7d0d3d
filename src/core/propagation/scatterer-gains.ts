import { dbToAmplitude, dbToPower } from '../math/units.ts';
import type { Bounds } from '../scene/polygon.ts';
import type { Cluster, Scatterer, ScattererField } from './scatterers.ts';
import { amongStrongest } from './strongest.ts';
import type { Survey } from './survey.ts';

/** No scatterer's mean exceeds this share of the amplitude that a mirror in its place would send on. */
export const MIRROR_SHARE = 0.5;

/** The scatterers that both antennas see at one instant, in order of id, and their paths' amplitudes. */
export class ScattererGains {
  readonly visible: Scatterer[] = [];
  readonly amplitudes: number[] = [];
  /** Of the paths that are too long for the window. */
  fadedOutPower = 0;
  /** Of those that are not among the strongest. */
  omittedPower = 0;
  private readonly keptShares: number[] = [];
  private diffusePower = 0;
  private area?: Bounds;
  private candidates: Cluster[] = [];

  constructor(
    private readonly survey: Survey,
    private readonly field: ScattererField,
    private readonly strongestPaths: number,
  ) {}

  evaluate(): void {
    const { survey, visible, amplitudes } = this;
    const { tx, rx, environment, traffic } = survey.world;
    if (this.area !== survey.area) {
      this.area = survey.area;
      this.candidates = this.field.near(survey.area);
    }
    visible.length = 0;
    this.diffusePower = 0;
    traffic.vehicles.forEach((vehicle, i) => {
      if (!vehicle.present || i === tx.carrier || i === rx.carrier) return;
      const scatterer = this.field.mobileAt(i);
      scatterer.x = vehicle.x;
      scatterer.y = vehicle.y;
      this.consider(scatterer);
    });
    for (const cluster of this.candidates) {
      if (!this.mayShow(cluster)) continue;
      for (const scatterer of cluster.members) this.consider(scatterer);
    }

    // Fitted power laws overshoot at short range, so the diffuse sum is held under the direct path's.
    const { direct, limits } = environment;
    const limit = dbToPower(direct.gainDb + limits.diffuseToDirectDb) / survey.distanceM ** direct.exponent;
    const diffuseScale = this.diffusePower > limit ? Math.sqrt(limit / this.diffusePower) : 1;
    const freeSpace = survey.wavelengthM / (4 * Math.PI);
    let kept = 0;
    this.fadedOutPower = 0;
    for (let i = 0; i < visible.length; i++) {
      const amplitude = amplitudes[i] * freeSpace * (visible[i].fading ? 1 : diffuseScale);
      const share = this.keptShares[i];
      this.fadedOutPower += amplitude * amplitude * (1 - share * share);
      if (share === 0) continue;
      visible[kept] = visible[i];
      amplitudes[kept++] = amplitude * share;
    }
    visible.length = kept;
    this.omittedPower = 0;
    if (kept > this.strongestPaths) this.keepStrongest();
  }

  private keepStrongest(): void {
    const { visible, amplitudes } = this;
    const isKept = amongStrongest(amplitudes.slice(0, visible.length), this.strongestPaths);
    let kept = 0;
    for (let i = 0; i < visible.length; i++) {
      if (isKept(amplitudes[i])) {
        visible[kept] = visible[i];
        amplitudes[kept++] = amplitudes[i];
      } else this.omittedPower += amplitudes[i] * amplitudes[i];
    }
    visible.length = kept;
  }

  /** Most of a town is behind a wall, and is passed over a cluster at a time. */
  private mayShow({ x, y, radiusM, wall }: Cluster): boolean {
    const { fromTx, fromRx, world } = this.survey;
    if (wall && (wall.turnFrom(world.tx.x, world.tx.y) > 0 || wall.turnFrom(world.rx.x, world.rx.y) > 0)) {
      return false;
    }
    return fromTx.maySee(x, y, radiusM) && fromRx.maySee(x, y, radiusM);
  }

  private consider(scatterer: Scatterer): void {
    const { survey } = this;
    const { tx, rx } = survey.world;
    const { x, y, z, normalX, normalY } = scatterer;
    const facingTx = (tx.x - x) * normalX + (tx.y - y) * normalY;
    const facingRx = (rx.x - x) * normalX + (rx.y - y) * normalY;
    if (facingTx < 0 || facingRx < 0 || !survey.fromTx.sees(x, y, z) || !survey.fromRx.sees(x, y, z)) return;

    const outM = Math.sqrt(survey.fromTx.leg.lengthM ** 2 + (z - tx.z) ** 2) || 1e-9;
    const inM = Math.sqrt(survey.fromRx.leg.lengthM ** 2 + (z - rx.z) ** 2) || 1e-9;
    const excessM = outM + inM - survey.distanceM;
    if (excessM > survey.rangeM) return;

    const spreadM = scatterer.sumsLegs ? outM + inM : outM * inM;
    let mean =
      scatterer.amplitude / (scatterer.exponent === 2 ? spreadM : spreadM ** (scatterer.exponent / 2));
    if (normalX !== 0 || normalY !== 0) mean *= Math.sqrt((facingTx * facingRx) / (outM * inM));
    mean = Math.min(mean, MIRROR_SHARE / (outM + inM));
    if (!scatterer.fading) this.diffusePower += mean * mean;

    const gainDb = (scatterer.fading?.gainDb(outM + inM) ?? 0) - survey.scatteredLossDb(scatterer.vehicle);
    const antennas = tx.amplitudeToward(x, y) * rx.amplitudeToward(x, y);
    const slot = this.visible.push(scatterer) - 1;
    this.amplitudes[slot] = mean * scatterer.draw * antennas * (gainDb === 0 ? 1 : dbToAmplitude(gainDb));
    this.keptShares[slot] = survey.keptShare(excessM);
  }
}
