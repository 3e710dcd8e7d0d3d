import { clamp } from '../math/units.ts';
import type { Edge, Prism } from '../scene/scenery.ts';
import type { VehicleBox } from '../scene/traffic.ts';
import { fresnelParameter } from './losses.ts';

/** A straight part of a path, and what obstacles do to it. Reused, so that tests allocate nothing. */
export class Leg {
  x = NaN;
  y = NaN;
  z = NaN;
  dx = NaN;
  dy = NaN;
  dz = NaN;
  /** Over the ground. */
  lengthM = NaN;

  from(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  to(x: number, y: number, z: number): this {
    this.dx = x - this.x;
    this.dy = y - this.y;
    this.dz = z - this.z;
    this.lengthM = Math.sqrt(this.dx * this.dx + this.dy * this.dy);
    return this;
  }

  hits(wall: Edge): boolean {
    const share = wall.crossing(this.x, this.y, this.dx, this.dy);
    return share > 0 && this.z + share * this.dz < wall.topM;
  }

  /**
   * Metres through foliage are a sum over the edges crossed: entering adds all the rest of the leg and
   * leaving takes the rest away again. This is one edge's term.
   */
  foliageTermM(edge: Edge): number {
    // Most legs pass under the crowns.
    if (this.z < edge.baseM && this.z + this.dz < edge.baseM) return 0;
    const share = edge.crossing(this.x, this.y, this.dx, this.dy);
    if (share < 0) return 0;
    const rest = this.restBetweenHeights(share, edge);
    return edge.turnFrom(this.x, this.y) < 0 ? rest : -rest;
  }

  /** The term of the foliage in, over or under which the leg starts. */
  foliageAtStartM(prisms: readonly Prism[]): number {
    let depthM = 0;
    for (const prism of prisms) depthM += this.restBetweenHeights(0, prism);
    return depthM;
  }

  /** The Fresnel parameter of the easiest way past a vehicle: over its roof or round its nearer side. */
  vehicleFresnel(vehicle: VehicleBox, wavelengthM: number): number {
    const ux = this.dx / this.lengthM;
    const uy = this.dy / this.lengthM;
    const alongM = (vehicle.x - this.x) * ux + (vehicle.y - this.y) * uy;
    if (!(alongM > 0 && alongM < this.lengthM)) return -Infinity;
    const asideM = Math.abs((vehicle.y - this.y) * ux - (vehicle.x - this.x) * uy);
    const breadthM =
      vehicle.lengthM * Math.abs(vehicle.sin * ux - vehicle.cos * uy) +
      vehicle.widthM * Math.abs(vehicle.cos * ux + vehicle.sin * uy);
    const aboveM = vehicle.heightM - (this.z + (this.dz * alongM) / this.lengthM);
    return fresnelParameter(
      Math.min(breadthM / 2 - asideM, aboveM),
      alongM,
      this.lengthM - alongM,
      wavelengthM,
    );
  }

  private restBetweenHeights(share: number, { baseM, topM }: Edge | Prism): number {
    const { z, dz, lengthM } = this;
    if (dz === 0) return z >= baseM && z <= topM ? (1 - share) * lengthM : 0;
    const inside = Math.abs(clamp((topM - z) / dz, share, 1) - clamp((baseM - z) / dz, share, 1));
    return inside * Math.sqrt(lengthM * lengthM + dz * dz);
  }
}
