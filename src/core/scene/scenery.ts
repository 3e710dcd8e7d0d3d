import type { Point, Scene } from '../scenario/scene-schema.ts';
import { BoxIndex } from './box-index.ts';
import { type Bounds, boundsOf, octagon, orientedRing, ringContains } from './polygon.ts';

/** A side of a building or of vegetation, from a to b, with the inside on its left. */
export class Edge {
  constructor(
    readonly ax: number,
    readonly ay: number,
    readonly bx: number,
    readonly by: number,
    readonly baseM: number,
    readonly topM: number,
  ) {}

  /** The share of the way from (x, y) to (x + dx, y + dy) at which it crosses this edge, or −1. */
  crossing(x: number, y: number, dx: number, dy: number): number {
    const sideA = dx * (this.ay - y) - dy * (this.ax - x);
    const sideB = dx * (this.by - y) - dy * (this.bx - x);
    // Half-open, so that a line through a corner crosses exactly one of its edges.
    if (sideA > 0 === sideB > 0) return -1;
    const share = this.turnFrom(x, y) / (sideB - sideA);
    return share > 0 && share < 1 ? share : -1;
  }

  /** Negative if (x, y) sees the outer face. */
  turnFrom(x: number, y: number): number {
    return (this.ax - x) * (this.by - y) - (this.ay - y) * (this.bx - x);
  }
}

/** An upright body: a building, or foliage between two heights. */
export class Prism {
  readonly rings: Point[][];
  readonly edges: Edge[];
  readonly bounds: Bounds;

  constructor(
    outline: readonly Point[],
    holes: readonly Point[][],
    readonly baseM: number,
    readonly topM: number,
  ) {
    this.rings = [orientedRing(outline, true), ...holes.map((hole) => orientedRing(hole, false))];
    this.bounds = boundsOf(outline);
    this.edges = this.rings.flatMap((ring) =>
      ring.map((a, i) => new Edge(...a, ...ring[(i + 1) % ring.length], baseM, topM)),
    );
  }

  covers(x: number, y: number): boolean {
    return this.rings.every((ring, i) => ringContains(ring, x, y) === (i === 0));
  }

  holds(x: number, y: number, z: number): boolean {
    return z >= this.baseM && z < this.topM && this.covers(x, y);
  }
}

/** Several times faster than `flatMap`. */
export function edgesOf(prisms: readonly Prism[]): Edge[] {
  const edges: Edge[] = [];
  for (const prism of prisms) for (const edge of prism.edges) edges.push(edge);
  return edges;
}

/** A convex upright edge of a building, round which a wave can bend. */
export interface Corner {
  index: number;
  x: number;
  y: number;
  /** Just outside, where visibility is tested. */
  outsideX: number;
  outsideY: number;
  before: Edge;
  after: Edge;
}

const CORNER_OFFSET_M = 0.005;
/** A corner with another building this close in front is no way round. */
const CORNER_CLEARANCE_M = 0.3;

/** What stands still in a scene and can be in a path's way. */
export class Scenery {
  readonly buildings: BoxIndex<Prism>;
  readonly foliage: BoxIndex<Prism>;
  readonly corners: BoxIndex<Corner>;

  constructor({ buildings, vegetation, trees }: Scene) {
    const index = (prisms: Prism[]): BoxIndex<Prism> => new BoxIndex(prisms, (prism) => prism.bounds);
    this.buildings = index(buildings.map((b) => new Prism(b.outline, b.courtyards, 0, b.heightM)));
    this.foliage = index([
      ...vegetation.map((v) => new Prism(v.outline, [], v.baseHeightM, v.heightM)),
      ...trees.map((t) => new Prism(octagon(t.position, t.radiusM), [], t.baseHeightM, t.heightM)),
    ]);
    this.corners = new BoxIndex(this.findCorners(), ({ x, y }) => [x, y, x, y]);
  }

  isIndoors(x: number, y: number, z: number): boolean {
    return this.buildings.within([x, y, x, y]).some((prism) => prism.holds(x, y, z));
  }

  foliageOver(x: number, y: number): Prism[] {
    return this.foliage.within([x, y, x, y]).filter((prism) => prism.covers(x, y));
  }

  private findCorners(): Corner[] {
    // Houses in a terrace share their corners; the tallest stands for all.
    const corners = new Map<string, Omit<Corner, 'index'>>();
    for (const { rings, edges } of this.buildings.items) {
      let first = 0;
      for (const { length } of rings) {
        for (let i = 0; i < length; i++) {
          const before = edges[first + i];
          const after = edges[first + ((i + 1) % length)];
          if (before.turnFrom(after.bx, after.by) <= 0) continue;
          const { ax: x, ay: y } = after;
          const lengthBefore = Math.hypot(x - before.ax, y - before.ay);
          const lengthAfter = Math.hypot(after.bx - x, after.by - y);
          const outward = Math.atan2(
            (before.ax - x) / lengthBefore + (x - after.bx) / lengthAfter,
            (y - before.ay) / lengthBefore + (after.by - y) / lengthAfter,
          );
          const at = (m: number): Point => [x + m * Math.cos(outward), y + m * Math.sin(outward)];
          if (this.isIndoors(...at(CORNER_CLEARANCE_M), Math.min(before.topM, 2))) continue;
          const [outsideX, outsideY] = at(CORNER_OFFSET_M);
          const place = `${x},${y}`;
          if (before.topM > (corners.get(place)?.before.topM ?? 0)) {
            corners.set(place, { x, y, outsideX, outsideY, before, after });
          }
        }
        first += length;
      }
    }
    return Array.from(corners.values(), (corner, index) => ({ index, ...corner }));
  }
}
