import type { Edge } from '../scene/scenery.ts';
import type { VehicleBox } from '../scene/traffic.ts';
import { Leg } from './leg.ts';

const SECTORS = 512;
/** A vehicle further than this beside a leg is outside its first Fresnel zone. */
const VEHICLE_MARGIN_M = 2.5;

/** A direction's sector. Sectors are even steps along a diamond, which spares the arc tangent. */
function sectorOf(dx: number, dy: number): number {
  const slope = dy / (Math.abs(dx) + Math.abs(dy) + 1e-300);
  return ((dx < 0 ? 3 - slope : 1 + slope) * (SECTORS / 4)) & (SECTORS - 1);
}

/** A list of items for each sector, linked through flat arrays. */
class SectorLists<Item> {
  readonly heads = new Int32Array(SECTORS);
  readonly next: number[] = [];
  readonly items: Item[] = [];
  private size = 0;

  clear(): void {
    this.heads.fill(-1);
    this.size = 0;
  }

  /** Lists the item from sector `first` counter-clockwise to `last`, where it is not behind a wall. */
  add(item: Item, first: number, last: number, nearestM2: number, reachM2: Float64Array): void {
    for (let sector = first; ; sector = (sector + 1) & (SECTORS - 1)) {
      if (nearestM2 <= reachM2[sector]) {
        this.items[this.size] = item;
        this.next[this.size] = this.heads[sector];
        this.heads[sector] = this.size++;
      }
      if (sector === last) return;
    }
  }
}

/**
 * What one point sees. Obstacles are sorted into sectors once, so that each of thousands of legs from that
 * point is tested, exactly, against the few in its direction.
 */
export class Horizon {
  /** The leg that `sees` last found open. */
  readonly leg = new Leg();
  /** Beyond this squared distance, a wall certainly hides all of a sector. */
  private readonly reachM2 = new Float64Array(SECTORS);
  private readonly walls = new SectorLists<Edge>();
  private readonly foliage = new SectorLists<Edge>();
  private readonly vehicles = new SectorLists<VehicleBox>();
  private sector = 0;

  /** No target will be higher than `ceilingM`. */
  look(x: number, y: number, z: number, ceilingM: number, walls: readonly Edge[]): void {
    const { reachM2 } = this;
    const opaqueM = Math.max(z, ceilingM);
    this.leg.from(x, y, z);
    reachM2.fill(Infinity);
    this.walls.clear();
    this.foliage.clear();
    this.vehicles.clear();

    for (const wall of walls) {
      if (wall.topM <= opaqueM || wall.turnFrom(x, y) >= 0) continue;
      const first = sectorOf(wall.bx - x, wall.by - y);
      const covered = ((sectorOf(wall.ax - x, wall.ay - y) - first) & (SECTORS - 1)) - 1;
      if (covered < 1) continue;
      const farM2 = Math.max(
        (wall.ax - x) ** 2 + (wall.ay - y) ** 2,
        (wall.bx - x) ** 2 + (wall.by - y) ** 2,
      );
      for (let i = 1; i <= covered; i++) {
        const sector = (first + i) & (SECTORS - 1);
        if (farM2 < reachM2[sector]) reachM2[sector] = farM2;
      }
    }
    for (const wall of walls) {
      // A leg that clears the front of a low building can still dip into its back.
      if (wall.topM <= opaqueM || wall.turnFrom(x, y) < 0) this.addEdge(this.walls, wall);
    }
  }

  /** From inside a building nothing is in view. */
  blind(): void {
    this.reachM2.fill(-1);
  }

  addFoliage(edges: readonly Edge[]): void {
    for (const edge of edges) this.addEdge(this.foliage, edge);
  }

  addVehicle(vehicle: VehicleBox): void {
    const dx = vehicle.x - this.leg.x;
    const dy = vehicle.y - this.leg.y;
    const radiusM = (vehicle.lengthM + vehicle.widthM) / 2 + VEHICLE_MARGIN_M;
    const tangentM2 = dx * dx + dy * dy - radiusM * radiusM;
    if (tangentM2 <= 0) return this.vehicles.add(vehicle, 0, SECTORS - 1, 0, this.reachM2);
    const spread = radiusM / Math.sqrt(tangentM2);
    const first = sectorOf(dx + spread * dy, dy - spread * dx);
    this.vehicles.add(vehicle, first, sectorOf(dx - spread * dy, dy + spread * dx), tangentM2, this.reachM2);
  }

  /** False only if walls certainly hide all of this disc. */
  maySee(x: number, y: number, radiusM: number): boolean {
    const dx = x - this.leg.x;
    const dy = y - this.leg.y;
    const centreM2 = dx * dx + dy * dy;
    if (centreM2 <= radiusM * radiusM) return true;
    const spread = radiusM / Math.sqrt(centreM2 - radiusM * radiusM);
    const nearestM2 = (Math.sqrt(centreM2) - radiusM) ** 2;
    const last = sectorOf(dx - spread * dy, dy + spread * dx);
    for (let sector = sectorOf(dx + spread * dy, dy - spread * dx); ; sector = (sector + 1) & (SECTORS - 1)) {
      if (nearestM2 <= this.reachM2[sector]) return true;
      if (sector === last) return false;
    }
  }

  sees(x: number, y: number, z: number): boolean {
    const { leg } = this;
    const dx = x - leg.x;
    const dy = y - leg.y;
    const sector = sectorOf(dx, dy);
    if (dx * dx + dy * dy > this.reachM2[sector]) return false;
    leg.to(x, y, z);
    const { heads, next, items } = this.walls;
    for (let i = heads[sector]; i >= 0; i = next[i]) if (leg.hits(items[i])) return false;
    this.sector = sector;
    return true;
  }

  /** The edges' terms of the open leg's depth in foliage. */
  foliageTermsM(): number {
    const { heads, next, items } = this.foliage;
    let depthM = 0;
    for (let i = heads[this.sector]; i >= 0; i = next[i]) depthM += this.leg.foliageTermM(items[i]);
    return depthM;
  }

  /** Of the vehicle that obstructs the open leg most. */
  vehicleFresnel(wavelengthM: number, except: VehicleBox | undefined): number {
    const { heads, next, items } = this.vehicles;
    let v = -Infinity;
    for (let i = heads[this.sector]; i >= 0; i = next[i]) {
      if (items[i] !== except) v = Math.max(v, this.leg.vehicleFresnel(items[i], wavelengthM));
    }
    return v;
  }

  private addEdge(lists: SectorLists<Edge>, edge: Edge): void {
    const ax = edge.ax - this.leg.x;
    const ay = edge.ay - this.leg.y;
    const bx = edge.bx - this.leg.x;
    const by = edge.by - this.leg.y;
    // The distance to the edge's bounding box is a cheap lower bound.
    const gapX = ax * bx > 0 ? Math.min(ax * ax, bx * bx) : 0;
    const gapY = ay * by > 0 ? Math.min(ay * ay, by * by) : 0;
    const a = sectorOf(ax, ay);
    const b = sectorOf(bx, by);
    if (ax * by - ay * bx > 0) lists.add(edge, a, b, gapX + gapY, this.reachM2);
    else lists.add(edge, b, a, gapX + gapY, this.reachM2);
  }
}
