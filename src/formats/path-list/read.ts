import { InputError } from '../../core/input-error.ts';
import { powerToDb, toDegrees } from '../../core/math/units.ts';
import {
  MAX_TRACKS,
  type TrackPoint,
  trackPointSchema,
  type TracksChannel,
} from '../../core/propagation/track-schema.ts';
import { DELAY_NS, DOPPLER_HZ, named, POWER_DB, Table, TIME_S, withUnits } from '../tap-table/columns.ts';
import { roundTo } from '../text/number.ts';
import { countOf, quote } from '../text/wording.ts';

export const PATH_LIST_HEADER = 'time_s,path_id,delay_ns,gain_db,doppler_hz,phase_deg';
export const MAX_PATH_ROWS = 500_000;
const LEAST_GAIN_DB = -250;
const MAX_DELAY_NS = trackPointSchema.def.items[1].maxValue as number;
const MAX_DOPPLER_HZ = trackPointSchema.def.items[3].maxValue as number;

const COLUMNS = {
  timeS: TIME_S,
  id: named('pathid', 'path', 'id', 'ray', 'rayid'),
  delayNs: DELAY_NS,
  gainDb: POWER_DB,
  re: named('re', 'real', 'gainre', 'gainreal'),
  im: named('im', 'imag', 'gainim', 'gainimag'),
  dopplerHz: DOPPLER_HZ,
  phaseDeg: withUnits(['phase'], { deg: 1, rad: 180 / Math.PI }),
};
type Key = keyof typeof COLUMNS;
const POINT_KEYS: Key[] = ['timeS', 'delayNs', 'gainDb', 'dopplerHz', 'phaseDeg'];

export interface PathList {
  tracks: TracksChannel['tracks'];
  rows: number;
  snapshots: number;
  warnings: string[];
}

function pointOf(table: Table<Key>): TrackPoint {
  const [re, im] = table.has('gainDb') ? [] : [table.required('re'), table.required('im')];
  const isPolar = re === undefined || im === undefined;
  const gainDb = isPolar ? table.required('gainDb') : powerToDb(re * re + im * im);
  const phaseDeg = isPolar ? table.optional('phaseDeg') : toDegrees(Math.atan2(im, re));
  const { data, error } = trackPointSchema.safeParse([
    table.required('timeS'),
    table.required('delayNs'),
    roundTo(Math.max(LEAST_GAIN_DB, gainDb), 5),
    table.has('dopplerHz') ? table.required('dopplerHz') : 0,
    ...(phaseDeg === undefined ? [] : [roundTo(phaseDeg % 360, 4)]),
  ]);
  if (!data)
    throw table.fault(error.issues[0].message.toLowerCase(), POINT_KEYS[Number(error.issues[0].path[0])]);
  return data;
}

/** From the delay's slope, along the parabola through each point and its neighbours. */
function deriveDoppler(points: TrackPoint[], carrierHz: number): void {
  const slope = (i: number): number => (points[i + 1][1] - points[i][1]) / (points[i + 1][0] - points[i][0]);
  points.forEach((point, i) => {
    const first = Math.max(0, Math.min(i - 1, points.length - 3));
    const bend =
      points.length > 2 ? (slope(first + 1) - slope(first)) / (points[first + 2][0] - points[first][0]) : 0;
    const nsPerS = slope(first) + bend * (2 * point[0] - points[first][0] - points[first + 1][0]);
    point[3] = roundTo((-nsPerS * carrierHz) / 1e9, 4);
  });
}

/** A path that is listed once keeps its Doppler shift until the next snapshot. */
function heldUntil(
  [timeS, delayNs, gainDb, dopplerHz]: TrackPoint,
  untilS: number,
  carrierHz: number,
): TrackPoint {
  const driftNs = (dopplerHz * (untilS - timeS) * 1e9) / carrierHz;
  return [untilS, Math.max(0, roundTo(delayNs - driftNs, 6)), gainDb, dopplerHz];
}

/** A derived Doppler shift, or the delay that one leads to, can pass the limits that every cell kept. */
function refuseImpossible(points: TrackPoint[], id: string, file: string): void {
  const point = points.find(
    ([, delayNs, , dopplerHz]) => !(delayNs <= MAX_DELAY_NS && Math.abs(dopplerHz) <= MAX_DOPPLER_HZ),
  );
  if (!point) return;
  throw new InputError(
    `at ${point[0]} s it reaches a delay of ${point[1]} ns and a Doppler shift of ${point[3]} Hz; are the units right?`,
    { file, key: `path ${quote(id)}` },
  );
}

/** The first two ids that differ only as a slip in typing makes them. */
function lookalikes(ids: Iterable<string>): [string, string] | undefined {
  const byPlain = new Map<string, string>();
  for (const id of ids) {
    const plain = id.normalize('NFKC').toLowerCase().replace(/\.$/, '');
    const twin = byPlain.get(plain);
    if (twin !== undefined) return [twin, id];
    byPlain.set(plain, id);
  }
  return undefined;
}

function openTable(text: string, file: string): Table<Key> {
  const table = new Table(text, file, COLUMNS);
  if (!table.has('timeS')) throw table.headerFault('the times need a unit, as in time_s');
  if (!table.has('delayNs')) throw table.headerFault('the delays need a unit, as in delay_ns');
  if (!table.has('gainDb') && !(table.has('re') && table.has('im')))
    throw table.headerFault('a column gain_db is needed, or re and im');
  if (!table.has('id') && !table.has('dopplerHz'))
    throw table.headerFault('a column path_id or doppler_hz is needed, to tell how a path moves');
  return table;
}

/** A row is one path at one time. A path that a snapshot leaves out has ended, and may begin again. */
export function readPathList(text: string, file: string, carrierHz: number): PathList {
  const table = openTable(text, file);
  const paths = new Map<string, Map<number, TrackPoint>>();
  const times = new Set<number>();
  let rows = 0;
  table.forEachRow(() => {
    if (++rows > Math.min(MAX_PATH_ROWS, MAX_TRACKS))
      throw table.fault(`a path list has at most ${countOf(MAX_PATH_ROWS, 'row')}`);
    const point = pointOf(table);
    const id = table.has('id') ? table.text('id') : String(rows);
    if (id === '' || id.length > 200) throw table.fault('an id has 1 to 200 characters', 'id');
    const points = paths.get(id) ?? new Map<number, TrackPoint>();
    if (points.has(point[0])) throw table.fault(`path ${quote(id)} is listed twice at ${point[0]} s`);
    paths.set(id, points.set(point[0], point));
    times.add(point[0]);
  });
  if (times.size < 2) throw new InputError('a path list needs at least two different times', { file });

  const snapshots = [...times].sort((a, b) => a - b);
  const nextAfter = new Map(snapshots.map((timeS, i) => [timeS, snapshots.at(i + 1)]));
  const tracks: PathList['tracks'] = [];
  let held = 0;
  for (const [id, byTime] of paths) {
    let points: TrackPoint[] = [];
    for (const point of [...byTime.values()].sort((a, b) => a[0] - b[0])) {
      points.push(point);
      const nextS = nextAfter.get(point[0]);
      if (nextS !== undefined && byTime.has(nextS)) continue;
      if (points.length > 1 && !table.has('dopplerHz')) deriveDoppler(points, carrierHz);
      if (points.length === 1) held++;
      // A path lasts until the snapshot that no longer lists it, so that one which takes its place leaves no gap.
      if (nextS !== undefined) points.push(heldUntil(point, nextS, carrierHz));
      if (points.length > 1) tracks.push({ id: table.has('id') ? id : undefined, points });
      refuseImpossible(points, id, file);
      points = [];
    }
  }
  const warnings = table.unknown.map((name) => `${file}: the column ${quote(name)} is left out`);
  const twins = lookalikes(paths.keys());
  if (twins) warnings.push(`${file}: ${twins.map(quote).join(' and ')} are read as two paths`);
  if (held > rows / 2)
    warnings.push(
      `${file}: most paths are listed once, so the channel jumps at each snapshot; give a path the same path_id throughout`,
    );
  return { tracks, rows, snapshots: snapshots.length, warnings };
}
