import type { Point, Scene } from '../scenario/scene-schema.ts';
import { type FedBox, type FedScenery, type FedVehicle, rotated } from './pose-frame.ts';

/** scene = offsetM + scale · R(angleRad) · feed */
export interface Placement {
  angleRad: number;
  scale: number;
  offsetM: Point;
}

export const IN_PLACE: Placement = { angleRad: 0, scale: 1, offsetM: [0, 0] };

function turned({ angleRad, scale }: Placement, vector: Point): Point {
  const [x, y] = rotated(vector, angleRad);
  return [scale * x, scale * y];
}

export function placePoint(placement: Placement, point: Point): Point {
  const [x, y] = turned(placement, point);
  return [x + placement.offsetM[0], y + placement.offsetM[1]];
}

/** The one that takes two points to two others. Between conformal projections it is exact to first order. */
export function placementBetween([a, b]: Point[], [c, d]: Point[]): Placement {
  const angleRad = Math.atan2(d[1] - c[1], d[0] - c[0]) - Math.atan2(b[1] - a[1], b[0] - a[0]);
  const scale = Math.hypot(d[0] - c[0], d[1] - c[1]) / Math.hypot(b[0] - a[0], b[1] - a[1]);
  const [x, y] = turned({ ...IN_PLACE, angleRad, scale }, a);
  return { angleRad, scale, offsetM: [c[0] - x, c[1] - y] };
}

export function placeBox<Box extends FedBox>(placement: Placement, box: Box): Box {
  const [x, y] = placePoint(placement, [box.x, box.y]);
  return { ...box, x, y, headingRad: box.headingRad + placement.angleRad };
}

export function placeVehicle(placement: Placement, vehicle: FedVehicle): FedVehicle {
  const placed = placeBox(placement, vehicle);
  placed.velocityMps &&= turned(placement, placed.velocityMps);
  placed.accelerationMps2 &&= turned(placement, placed.accelerationMps2);
  return placed;
}

function outlineOf({ x, y, headingRad, lengthM, widthM, outline }: FedScenery): Point[] {
  const rectangle = [1, 1, -1, -1].map((end, i): Point => {
    return [(end * lengthM) / 2, (i % 3 ? widthM : -widthM) / 2];
  });
  return (outline && outline.length >= 3 ? outline : rectangle).map((corner) => {
    const [dx, dy] = rotated(corner, headingRad);
    return [x + dx, y + dy];
  });
}

export type FixedScenery = Pick<Scene, 'buildings' | 'vegetation' | 'trees' | 'poles'>;

/** A scenario's defaults, for what comes without a size. */
const DEFAULTS = { buildingM: 12, vegetationM: 8, treeM: 10, crownRadiusM: 3, poleM: 3 };
const MAX_CROWN_RADIUS_M = 100;
const TRUNK_SHARE = 0.25;

export function sceneryOf(objects: Iterable<FedScenery>): FixedScenery {
  const scenery: FixedScenery = { buildings: [], vegetation: [], trees: [], poles: [] };
  for (const object of objects) {
    const { id, kind, x, y, heightM: givenM } = object;
    if (kind === 'building') {
      const heightM = givenM || DEFAULTS.buildingM;
      scenery.buildings.push({ id, heightM, outline: outlineOf(object), courtyards: [] });
    } else if (kind === 'vegetation') {
      const heightM = givenM || DEFAULTS.vegetationM;
      scenery.vegetation.push({ id, heightM, baseHeightM: 0, outline: outlineOf(object) });
    } else if (kind === 'tree') {
      const heightM = givenM || DEFAULTS.treeM;
      const radiusM =
        Math.min((object.lengthM + object.widthM) / 4, MAX_CROWN_RADIUS_M) || DEFAULTS.crownRadiusM;
      scenery.trees.push({ id, position: [x, y], radiusM, heightM, baseHeightM: TRUNK_SHARE * heightM });
    } else scenery.poles.push({ id, kind, position: [x, y], heightM: givenM || DEFAULTS.poleM });
  }
  return scenery;
}

export const withScenery = <Base extends FixedScenery>(base: Base, more: FixedScenery): Base => ({
  ...base,
  buildings: [...base.buildings, ...more.buildings],
  vegetation: [...base.vegetation, ...more.vegetation],
  trees: [...base.trees, ...more.trees],
  poles: [...base.poles, ...more.poles],
});
