import { clamp, SPEED_OF_LIGHT_MPS } from '../math/units.ts';
import type { Environment } from '../scenario/environment-schema.ts';
import type { Antenna } from '../scene/antenna.ts';
import type { Bounds } from '../scene/polygon.ts';
import { type Corner, type Edge, edgesOf, type Prism, type Scenery } from '../scene/scenery.ts';
import type { Traffic, VehicleBox } from '../scene/traffic.ts';
import { Horizon } from './horizon.ts';
import type { Leg } from './leg.ts';
import { knifeEdgeLossDb, weissbergerLossDb } from './losses.ts';

/** The area in view grows in steps of this size, so that it is seldom gathered anew. */
const AREA_STEP_M = 100;
/** Paths fade out over the last part of the delay window. */
const TAPER_SHARE = 0.04;

/** What a geometric model is made from. */
export interface World {
  scenery: Scenery;
  traffic: Traffic;
  tx: Antenna;
  rx: Antenna;
  environment: Environment;
  carrierHz: number;
  seed: number;
}

/** A region's middle. It is passed as one object, because numbers that are passed singly get boxed. */
export interface Instant {
  timeS: number;
  /** Between the antennas. */
  distanceM: number;
  /** The share of the way from one survey to the next. */
  blend: number;
}

/** One antenna's surroundings. */
export class Outlook extends Horizon {
  foliageOverhead: readonly Prism[] = [];
  indoors = false;
}

/** The obstacles round a link at one instant. */
export class Survey {
  readonly wavelengthM: number;
  readonly fromTx = new Outlook();
  readonly fromRx = new Outlook();
  distanceM = NaN;
  /** Holds every path in range. A new array whenever it changes. */
  area: Bounds = [NaN, NaN, NaN, NaN];
  walls: readonly Edge[] = [];
  corners: readonly Corner[] = [];
  /** The vehicles that exist and carry neither antenna. */
  readonly others: VehicleBox[] = [];
  private foliage: readonly Edge[] = [];
  private readonly foliageLossDb: (depthM: number) => number;

  /** A path more than `windowM` longer than the direct line is faded out; beyond `rangeM` it is not sought. */
  constructor(
    readonly world: World,
    private readonly windowM: number,
    readonly rangeM: number,
  ) {
    this.wavelengthM = SPEED_OF_LIGHT_MPS / world.carrierHz;
    this.foliageLossDb = weissbergerLossDb(world.carrierHz);
  }

  take(timeS: number): void {
    const { tx, rx, traffic } = this.world;
    tx.moveTo(timeS);
    rx.moveTo(timeS);
    traffic.moveTo(timeS);
    this.distanceM = Math.hypot(rx.x - tx.x, rx.y - tx.y, rx.z - tx.z);
    this.others.length = 0;
    traffic.vehicles.forEach((vehicle, i) => {
      if (vehicle.present && i !== tx.carrier && i !== rx.carrier) this.others.push(vehicle);
    });
    this.gatherArea();
    this.lookFrom(tx, this.fromTx);
    this.lookFrom(rx, this.fromRx);
  }

  /** The share of its amplitude that a path keeps in the delay window. */
  keptShare(excessM: number): number {
    return this.windowM > 0 ? clamp((1 - excessM / this.windowM) / TAPER_SHARE, 0, 1) : 0;
  }

  /** Through foliage and past vehicles, for the two legs that the outlooks last found open. */
  scatteredLossDb(scatterer: VehicleBox | undefined): number {
    const { fromTx, fromRx, wavelengthM } = this;
    const depthM =
      fromTx.foliageTermsM() +
      fromTx.leg.foliageAtStartM(fromTx.foliageOverhead) +
      fromRx.foliageTermsM() +
      fromRx.leg.foliageAtStartM(fromRx.foliageOverhead);
    return (
      this.throughFoliageDb(depthM) +
      this.pastVehicleDb(fromTx.vehicleFresnel(wavelengthM, scatterer)) +
      this.pastVehicleDb(fromRx.vehicleFresnel(wavelengthM, scatterer))
    );
  }

  /** For any leg in the area. */
  foliageDepthM(leg: Leg): number {
    let depthM = leg.foliageAtStartM(this.world.scenery.foliageOver(leg.x, leg.y));
    for (const edge of this.foliage) depthM += leg.foliageTermM(edge);
    return depthM;
  }

  vehicleLossDb(leg: Leg): number {
    let v = -Infinity;
    for (const vehicle of this.others) v = Math.max(v, leg.vehicleFresnel(vehicle, this.wavelengthM));
    return this.pastVehicleDb(v);
  }

  throughFoliageDb(depthM: number): number {
    return depthM > 0 ? this.foliageLossDb(depthM) : 0;
  }

  private pastVehicleDb(v: number): number {
    return Math.min(knifeEdgeLossDb(v), this.world.environment.limits.vehicleLossDb);
  }

  private lookFrom({ x, y, z }: Antenna, outlook: Outlook): void {
    const { scenery, tx, rx, environment } = this.world;
    outlook.look(x, y, z, Math.max(environment.walls.maxHeightM, tx.z, rx.z), this.walls);
    outlook.indoors = scenery.isIndoors(x, y, z);
    if (outlook.indoors) return outlook.blind();
    outlook.foliageOverhead = scenery.foliageOver(x, y);
    outlook.addFoliage(this.foliage);
    for (const vehicle of this.others) outlook.addVehicle(vehicle);
  }

  /** The box round the ellipse that has the antennas as its foci. */
  private gatherArea(): void {
    const { tx, rx, scenery } = this.world;
    const longestM2 = (this.distanceM + this.rangeM) ** 2;
    const widthM = Math.sqrt(longestM2 - (rx.y - tx.y) ** 2);
    const depthM = Math.sqrt(longestM2 - (rx.x - tx.x) ** 2);
    const snap = (twiceM: number, round: (x: number) => number): number =>
      round(twiceM / 2 / AREA_STEP_M) * AREA_STEP_M;
    const area: Bounds = [
      snap(tx.x + rx.x - widthM, Math.floor),
      snap(tx.y + rx.y - depthM, Math.floor),
      snap(tx.x + rx.x + widthM, Math.ceil),
      snap(tx.y + rx.y + depthM, Math.ceil),
    ];
    if (area.every((value, i) => value === this.area[i])) return;
    this.area = area;
    this.walls = edgesOf(scenery.buildings.within(area));
    this.foliage = edgesOf(scenery.foliage.within(area));
    this.corners = scenery.corners.within(area);
  }
}
