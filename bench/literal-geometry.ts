import { dbToAmplitude, dbToPower, SPEED_OF_LIGHT_MPS, TWO_PI } from '../src/core/math/units.ts';
import { fadingLattice } from '../src/core/propagation/large-scale-fading.ts';
import { Leg } from '../src/core/propagation/leg.ts';
import { knifeEdgeLossDb, weissbergerLossDb } from '../src/core/propagation/losses.ts';
import { PathSet } from '../src/core/propagation/path-set.ts';
import { MIRROR_SHARE } from '../src/core/propagation/scatterer-gains.ts';
import type { Scatterer as Drawn } from '../src/core/propagation/scatterer-table.ts';
import { type Facing, ScattererField } from '../src/core/propagation/scatterers.ts';
import type { World } from '../src/core/propagation/survey.ts';
import type { Scene } from '../src/core/scenario/scene-schema.ts';
import type { Antenna } from '../src/core/scene/antenna.ts';
import type { Prism } from '../src/core/scene/scenery.ts';

const DIRECT_ID = -1;

type Scatterer = Drawn & Facing & { id: number };

function mayTouch({ x, y, dx, dy }: Leg, { bounds }: Prism): boolean {
  return (
    Math.max(x, x + dx) >= bounds[0] &&
    Math.max(y, y + dy) >= bounds[1] &&
    Math.min(x, x + dx) <= bounds[2] &&
    Math.min(y, y + dy) <= bounds[3]
  );
}

/**
 * The dissertation's propagation module: in every region, each scatterer's visibility, gain, delay and
 * Doppler shift. It has the product's scatterers and laws, and the usual short cuts: walls that face away
 * and bounding boxes. It is spared the corner routes and the direct line's fading.
 */
export class LiteralGeometry {
  readonly paths: PathSet;
  private readonly scatterers: Scatterer[];
  private readonly out = new Leg();
  private readonly back = new Leg();
  private readonly wavelengthM: number;
  private readonly foliageLossDb: (depthM: number) => number;
  private readonly isDiffuse: Uint8Array;
  private distanceM = NaN;
  private diffusePower = NaN;

  constructor(
    private readonly world: World,
    scene: Scene,
    private readonly maxDelayNs: number,
  ) {
    const field = new ScattererField(world, scene, fadingLattice(world.seed));
    const at = (id: number, normalX = 0, normalY = 0): Scatterer =>
      Object.assign(field.table.get(id), { id, normalX, normalY });
    const others = world.traffic.vehicles.flatMap((_, i) =>
      i === world.tx.carrier || i === world.rx.carrier ? [] : at(i),
    );
    const fixed = field
      .near([-Infinity, -Infinity, Infinity, Infinity])
      .flatMap(({ firstId, count, normalX, normalY }) =>
        Array.from({ length: count }, (_, i) => at(firstId + i, normalX, normalY)),
      );
    this.scatterers = [...others, ...fixed];
    this.paths = new PathSet(field.table.count + 1);
    this.isDiffuse = new Uint8Array(this.paths.capacity);
    this.wavelengthM = SPEED_OF_LIGHT_MPS / world.carrierHz;
    this.foliageLossDb = weissbergerLossDb(world.carrierHz);
  }

  update(timeS: number): void {
    const { paths } = this;
    const { tx, rx, traffic, environment } = this.world;
    tx.moveTo(timeS);
    rx.moveTo(timeS);
    traffic.moveTo(timeS);
    this.distanceM = Math.hypot(rx.x - tx.x, rx.y - tx.y, rx.z - tx.z);
    this.diffusePower = 0;
    paths.count = 0;
    paths.baseDelayNs = (1e9 * this.distanceM) / SPEED_OF_LIGHT_MPS;
    for (const scatterer of this.scatterers) this.scatter(scatterer);

    const { direct, limits } = environment;
    const directPower = dbToPower(direct.gainDb) / this.distanceM ** direct.exponent;
    const scale = Math.sqrt((directPower * dbToPower(limits.diffuseToDirectDb)) / this.diffusePower);
    if (scale < 1)
      for (let i = 0; i < 2 * paths.count; i++) if (this.isDiffuse[i >> 1]) paths.gains[i] *= scale;

    const line = this.out.from(tx.x, tx.y, tx.z).to(rx.x, rx.y, rx.z);
    if (this.isBlocked(line)) return;
    const lossDb = this.foliageLossDb(this.foliageDepthM(line)) + this.vehicleLossDb(line);
    const antennas = tx.amplitudeToward(rx.x, rx.y) * rx.amplitudeToward(tx.x, tx.y);
    const rateMps = (line.dx * (rx.vx - tx.vx) + line.dy * (rx.vy - tx.vy)) / this.distanceM;
    this.add(
      DIRECT_ID,
      antennas * Math.sqrt(directPower) * dbToAmplitude(-lossDb),
      0,
      this.distanceM,
      rateMps,
    );
  }

  private scatter(scatterer: Scatterer): void {
    const { out, back } = this;
    const { tx, rx } = this.world;
    const { discrete, z, normalX, normalY } = scatterer;
    const vehicle = discrete?.vehicle;
    if (vehicle && !vehicle.present) return;
    const x = vehicle ? vehicle.x : scatterer.x;
    const y = vehicle ? vehicle.y : scatterer.y;
    const facingTx = (tx.x - x) * normalX + (tx.y - y) * normalY;
    const facingRx = (rx.x - x) * normalX + (rx.y - y) * normalY;
    if (facingTx < 0 || facingRx < 0) return;
    if (this.isBlocked(out.from(tx.x, tx.y, tx.z).to(x, y, z))) return;
    if (this.isBlocked(back.from(rx.x, rx.y, rx.z).to(x, y, z))) return;

    const outM = Math.sqrt(out.lengthM * out.lengthM + out.dz * out.dz);
    const backM = Math.sqrt(back.lengthM * back.lengthM + back.dz * back.dz);
    const lengthM = outM + backM;
    const spreadM = discrete?.sumsLegs ? lengthM : outM * backM;
    let mean =
      scatterer.amplitude / (scatterer.exponent === 2 ? spreadM : spreadM ** (scatterer.exponent / 2));
    if (normalX !== 0 || normalY !== 0) mean *= Math.sqrt((facingTx * facingRx) / (outM * backM));
    mean = Math.min(mean, MIRROR_SHARE / lengthM);
    if (!discrete) this.diffusePower += mean * mean;
    if (1e9 * (lengthM - this.distanceM) > this.maxDelayNs * SPEED_OF_LIGHT_MPS) return;

    const gainDb =
      (discrete?.fading.gainDb(lengthM) ?? 0) -
      this.foliageLossDb(this.foliageDepthM(out) + this.foliageDepthM(back)) -
      this.vehicleLossDb(out, scatterer) -
      this.vehicleLossDb(back, scatterer);
    const antennas = tx.amplitudeToward(x, y) * rx.amplitudeToward(x, y);
    const amplitude = mean * scatterer.draw * antennas * dbToAmplitude(gainDb);
    const rateMps = stretching(out, tx, scatterer) / outM + stretching(back, rx, scatterer) / backM;
    this.isDiffuse[this.paths.count] = discrete ? 0 : 1;
    this.add(scatterer.id, amplitude, scatterer.phaseCycles, lengthM, rateMps);
  }

  private add(id: number, amplitude: number, cycles: number, lengthM: number, rateMps: number): void {
    const { wavelengthM } = this;
    const phaseCycles = cycles - lengthM / wavelengthM;
    this.paths.add(
      id,
      (amplitude * wavelengthM) / (4 * Math.PI),
      TWO_PI * (phaseCycles - Math.round(phaseCycles)),
      (1e9 * (lengthM - this.distanceM)) / SPEED_OF_LIGHT_MPS,
      -rateMps / wavelengthM,
    );
  }

  private isBlocked(leg: Leg): boolean {
    for (const building of this.world.scenery.buildings.items) {
      if (!mayTouch(leg, building)) continue;
      for (const wall of building.edges) if (leg.hits(wall)) return true;
    }
    return false;
  }

  private foliageDepthM(leg: Leg): number {
    let depthM = 0;
    for (const prism of this.world.scenery.foliage.items) {
      if (!mayTouch(leg, prism)) continue;
      if (prism.covers(leg.x, leg.y)) depthM += leg.foliageAtStartM([prism]);
      for (const edge of prism.edges) depthM += leg.foliageTermM(edge);
    }
    return Math.max(0, depthM);
  }

  private vehicleLossDb(leg: Leg, scatterer?: Scatterer): number {
    const { tx, rx, traffic, environment } = this.world;
    let v = -Infinity;
    for (let i = 0; i < traffic.vehicles.length; i++) {
      const vehicle = traffic.vehicles[i];
      if (
        !vehicle.present ||
        i === tx.carrier ||
        i === rx.carrier ||
        vehicle === scatterer?.discrete?.vehicle
      )
        continue;
      v = Math.max(v, leg.vehicleFresnel(vehicle, this.wavelengthM));
    }
    return Math.min(knifeEdgeLossDb(v), environment.limits.vehicleLossDb);
  }
}

/** A leg's length times its rate of change. */
function stretching({ dx, dy }: Leg, antenna: Antenna, { discrete }: Scatterer): number {
  const vehicle = discrete?.vehicle;
  return dx * ((vehicle?.vx ?? 0) - antenna.vx) + dy * ((vehicle?.vy ?? 0) - antenna.vy);
}
