// Every object on the map is a list of points, whatever key holds them.
import type { Point, Scene } from '../../../api/scenario-ref.ts';
import type { KeyPath } from '../../../api/scenarios.ts';
import type { Values } from '../editor/document.ts';

export const KINDS = {
  buildings: { noun: 'Building', key: 'outline', least: 3 },
  vegetation: { noun: 'Vegetation', key: 'outline', least: 3 },
  trees: { noun: 'Tree', key: 'position', least: 1 },
  poles: { noun: 'Sign', key: 'position', least: 1 },
  roads: { noun: 'Road', key: 'centerline', least: 2 },
  vehicles: { noun: 'Vehicle', key: 'waypoints', least: 1 },
  antenna: { noun: 'Antenna', key: 'position', least: 1 },
} as const;
export type Kind = keyof typeof KINDS;
export type SceneList = Exclude<Kind, 'antenna'>;
export const SCENE_LISTS = Object.keys(KINDS).filter((kind) => kind !== 'antenna') as SceneList[];

export interface Selection {
  kind: Kind;
  path: KeyPath;
  /** One corner or waypoint, rather than the whole. */
  point?: number;
}

export type Vehicle = Scene['vehicles'][number];

export const isClosed = (kind: Kind): boolean => KINDS[kind].key === 'outline';
export const isSingle = (kind: Kind): boolean => KINDS[kind].key === 'position';
export const distanceM = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const toMillis = (value: number): number => Math.round(value * 1000) / 1000 + 0;
export const sceneSelection = (kind: SceneList, index: number): Selection => ({
  kind,
  path: ['scene', kind, index],
});

/** A waypoint's row begins with its time. */
const xColumn = (kind: Kind): number => (kind === 'vehicles' ? 1 : 0);

function rowsOf(kind: Kind, item: object): number[][] {
  const held = (item as Values)[KINDS[kind].key];
  return (held === undefined ? [] : isSingle(kind) ? [held] : held) as number[][];
}

export function pointsOf(kind: Kind, item: object): Point[] {
  const rows = rowsOf(kind, item);
  return kind === 'vehicles' ? rows.map(([, x, y]) => [x, y]) : (rows as Point[]);
}

/** With one point shifted or, without `point`, all of them. */
export function shifted(kind: Kind, item: Values, [east, north]: Point, point?: number): Values {
  const at = xColumn(kind);
  const shift = (row: number[]): number[] =>
    row.toSpliced(
      at,
      2,
      east ? toMillis(row[at] + east) : row[at],
      north ? toMillis(row[at + 1] + north) : row[at + 1],
    );
  const rows = rowsOf(kind, item).map((row, i) => (point === undefined || i === point ? shift(row) : row));
  const courtyards = point === undefined && (item.courtyards as Point[][] | undefined);
  return {
    ...item,
    [KINDS[kind].key]: isSingle(kind) ? rows[0] : rows,
    ...(courtyards && { courtyards: courtyards.map((ring) => ring.map(shift)) }),
  };
}

/** With a new point halfway from `point` to the next, or beyond the end of an open line. */
export function withPointAfter(kind: Kind, item: Values, point: number): Values {
  const rows = rowsOf(kind, item);
  const [from, next] = [rows[point], rows.at(point + 1) ?? (isClosed(kind) ? rows[0] : undefined)];
  const behind = rows[point - 1] ?? from.map((value, i) => value - (i === 0 ? 1 : i === 1 ? 10 : 0));
  const row = from.map((value, i) => {
    if (i === 3) return next?.[3] === undefined ? value : toMillis(value + turnDeg(value, next[3]) / 2);
    return toMillis(next ? (value + next[i]) / 2 : 2 * value - behind[i]);
  });
  return { ...item, [KINDS[kind].key]: rows.toSpliced(point + 1, 0, row) };
}

const turnDeg = (from: number, to: number): number => to - from - 360 * Math.round((to - from) / 360);

/** Along straight lines between the waypoints, which is near enough for a mark. */
export function placeAt({ waypoints }: Vehicle, timeS: number): { position: Point; headingRad: number } {
  const reached = waypoints.findLastIndex((waypoint) => waypoint[0] <= timeS);
  const index = Math.max(0, Math.min(reached, waypoints.length - 2));
  const [fromS, x, y, headingDeg] = waypoints[index];
  const [toS, toX, toY] = waypoints[index + 1] ?? waypoints[index];
  const share = toS > fromS ? Math.max(0, Math.min(1, (timeS - fromS) / (toS - fromS))) : 0;
  return {
    position: [x + share * (toX - x), y + share * (toY - y)],
    headingRad: headingDeg === undefined ? Math.atan2(toY - y, toX - x) : (headingDeg * Math.PI) / 180,
  };
}

function distanceToLineM(points: Point[], [x, y]: Point): number {
  return points.reduce((least, [fromX, fromY], i) => {
    const [toX, toY] = points[i + 1] ?? points[i];
    const [east, north] = [toX - fromX, toY - fromY];
    const along = ((x - fromX) * east + (y - fromY) * north) / (east * east + north * north || 1);
    const share = Math.max(0, Math.min(1, along));
    return Math.min(least, Math.hypot(fromX + share * east - x, fromY + share * north - y));
  }, Infinity);
}

function encloses(ring: Point[], [x, y]: Point): boolean {
  return ring.reduce((inside, [fromX, fromY], i) => {
    const [toX, toY] = ring[(i + 1) % ring.length];
    return inside !== (fromY > y !== toY > y && x < fromX + ((y - fromY) * (toX - fromX)) / (toY - fromY));
  }, false);
}

export function touches(kind: Kind, item: object, point: Point, reachM: number): boolean {
  const points = pointsOf(kind, item);
  if (isClosed(kind)) return encloses(points, point);
  const { radiusM = 0, widthM = 0 } = item as { radiusM?: number; widthM?: number };
  return distanceToLineM(points, point) <= Math.max(reachM, radiusM, widthM / 2);
}

/** The index of the nearest within reach, or −1. */
export function nearestOf(distancesM: number[], reachM: number): number {
  const least = distancesM.reduce((a, b) => Math.min(a, b), Infinity);
  return least <= reachM ? distancesM.indexOf(least) : -1;
}

export const nearestVehicle = (vehicles: Vehicle[], point: Point, reachM: number): number =>
  nearestOf(
    vehicles.map((vehicle) => distanceToLineM(pointsOf('vehicles', vehicle), point)),
    reachM,
  );

/** Small things come first, since they lie on the large ones. */
export function objectAt(scene: Scene, point: Point, reachM: number): Selection | null {
  for (const kind of ['poles', 'trees', 'vehicles', 'vegetation', 'buildings', 'roads'] as const) {
    const index =
      kind === 'vehicles'
        ? nearestVehicle(scene.vehicles, point, reachM)
        : scene[kind].findLastIndex((item) => touches(kind, item, point, reachM));
    if (index >= 0) return sceneSelection(kind, index);
  }
  return null;
}
