import FlatQueue from 'flatqueue';
import type { Point } from '../scenario/scene-schema.ts';
import { distanceToSegmentM } from '../scene/polygon.ts';
import { type Corner, edgesOf } from '../scene/scenery.ts';
import { Horizon } from './horizon.ts';
import { bergTurnPerM } from './losses.ts';
import type { Survey } from './survey.ts';

const MAX_ROUTES = 2;
/** A further route is kept while it is within 12 dB of the best. */
const WEAKEST_ROUTE_RATIO = 4;
/** Routes that stay this close are one wave, found twice along walls that are almost in line. */
const SAME_WAY_M = 0.3;
const MAX_STEPS = 2000;
/** The longest straight between two corners. */
const MAX_HOP_M = 400;

export interface Route {
  corners: Corner[];
  /** Berg's illusory distance, over the real one. */
  stretch: number;
}

/** A route so far. Without a corner it has arrived. */
interface Step {
  corner: Corner | undefined;
  previous: Step | undefined;
  /** Berg's k and d. */
  factor: number;
  illusoryM: number;
  lengthM: number;
}

/** The side (+1 left, −1 right) on which a line in this direction leaves the building; 0 if it cuts in. */
function passingSide({ x, y, before, after }: Corner, dx: number, dy: number): number {
  const sideBefore = dx * (before.ay - y) - dy * (before.ax - x);
  const sideAfter = dx * (after.by - y) - dy * (after.bx - x);
  // Along a wall one of the two is zero but for rounding.
  return sideBefore * sideAfter < -1e-6 ? 0 : Math.sign(sideBefore + sideAfter);
}

/** Finds the taut routes round building corners with the least loss, by a best-first search. */
export class CornerRouter {
  private readonly z: number;
  private readonly hops = new Map<Corner, Corner[]>();
  private readonly horizon = new Horizon();
  /** The search prunes, so only by starting from the same end do a link and its reverse find the same. */
  private readonly startsAtRx: boolean;

  constructor(private readonly survey: Survey) {
    const { tx, rx } = survey.world;
    this.z = (tx.z + rx.z) / 2;
    for (const antenna of [tx, rx]) antenna.moveTo(0);
    this.startsAtRx = (rx.x - tx.x || rx.y - tx.y || rx.z - tx.z) < 0;
  }

  /** Routes whose illusory distance stays under `limitM`, best first. */
  find(limitM: number): Route[] {
    const { survey } = this;
    const { environment, scenery } = survey.world;
    const [fromStart, fromEnd] = this.startsAtRx
      ? [survey.fromRx, survey.fromTx]
      : [survey.fromTx, survey.fromRx];
    const [start, end] = [fromStart.leg, fromEnd.leg];
    const longestM = survey.distanceM + survey.rangeM;
    const queue = new FlatQueue<Step>();
    const extend = (from: Step | undefined, factor: number, hopM: number, corner?: Corner): void => {
      const restM = corner ? Math.sqrt((end.x - corner.x) ** 2 + (end.y - corner.y) ** 2) : 0;
      const illusoryM = (from?.illusoryM ?? 0) + factor * hopM;
      const lengthM = (from?.lengthM ?? 0) + hopM;
      const leastM = illusoryM + factor * restM;
      if (leastM > limitM || lengthM + restM > longestM) return;
      queue.push({ corner, previous: from, factor, illusoryM, lengthM }, leastM);
    };
    for (const corner of survey.corners) {
      if (this.grazes(fromStart, corner))
        extend(undefined, 1, Math.hypot(corner.x - start.x, corner.y - start.y), corner);
    }

    const routes: Route[] = [];
    const settled = new Set<number>();
    while (
      routes.length < MAX_ROUTES &&
      settled.size < MAX_STEPS &&
      (queue.peekValue() ?? Infinity) <= limitM
    ) {
      const step = queue.pop() as Step;
      const { corner, previous } = step;
      if (!corner) {
        const corners = cornersOf(previous);
        if (this.startsAtRx) corners.reverse();
        const isKnown = (route: Route): boolean =>
          this.follows(corners, route.corners) && this.follows(route.corners, corners);
        if (routes.some(isKnown)) continue;
        routes.push({ corners, stretch: step.illusoryM / step.lengthM });
        limitM = Math.min(limitM, WEAKEST_ROUTE_RATIO * step.illusoryM);
        continue;
      }
      const hop = corner.index + scenery.corners.items.length * ((previous?.corner?.index ?? -1) + 1);
      if (settled.has(hop)) continue;
      settled.add(hop);

      const inX = corner.x - (previous?.corner ?? start).x;
      const inY = corner.y - (previous?.corner ?? start).y;
      const side = passingSide(corner, inX, inY);
      const turnTo = ({ x, y }: { x: number; y: number }, next?: Corner): void => {
        const outX = x - corner.x;
        const outY = y - corner.y;
        const cross = inX * outY - inY * outX;
        if (cross * side <= 0) return;
        const turnPerM = bergTurnPerM(Math.atan2(cross, inX * outX + inY * outY), environment.corners);
        extend(step, step.factor + step.illusoryM * turnPerM, Math.sqrt(outX * outX + outY * outY), next);
      };
      if (this.grazes(fromEnd, corner)) turnTo(end);
      for (const next of this.hopsFrom(corner)) turnTo(next, next);
    }
    return routes;
  }

  private follows(corners: readonly Corner[], route: readonly Corner[]): boolean {
    const { tx, rx } = this.survey.world;
    const line = [tx, ...route, rx].map(({ x, y }): Point => [x, y]);
    return corners.every(({ x, y }) =>
      line.some((point, i) => i > 0 && distanceToSegmentM([x, y], line[i - 1], point) < SAME_WAY_M),
    );
  }

  private grazes(horizon: Horizon, corner: Corner): boolean {
    return (
      corner.before.topM > this.z &&
      passingSide(corner, corner.x - horizon.leg.x, corner.y - horizon.leg.y) !== 0 &&
      horizon.sees(corner.outsideX, corner.outsideY, this.z)
    );
  }

  /** The corners that a line from this one grazes at both ends. Scenery stands still, so they are kept. */
  private hopsFrom(corner: Corner): Corner[] {
    let hops = this.hops.get(corner);
    if (hops) return hops;
    const { horizon, z } = this;
    const { buildings, corners } = this.survey.world.scenery;
    const { x, y } = corner;
    const area: [number, number, number, number] = [
      x - MAX_HOP_M,
      y - MAX_HOP_M,
      x + MAX_HOP_M,
      y + MAX_HOP_M,
    ];
    const walls = edgesOf(buildings.within(area));
    horizon.look(corner.outsideX, corner.outsideY, z, z, walls);
    hops = corners.within(area).filter((next) => {
      const grazed =
        passingSide(corner, next.x - x, next.y - y) * passingSide(next, next.x - x, next.y - y) !== 0;
      return grazed && next.before.topM > z && horizon.sees(next.outsideX, next.outsideY, z);
    });
    this.hops.set(corner, hops);
    return hops;
  }
}

function cornersOf(last: Step | undefined): Corner[] {
  return last?.corner ? [...cornersOf(last.previous), last.corner] : [];
}
