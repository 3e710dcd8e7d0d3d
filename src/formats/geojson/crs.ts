import { GEOGRAPHIC, utmProjection, type Frame } from '../frame.ts';
import { isRecord } from '../record.ts';
import { quote } from '../text/wording.ts';
import type { JsonDocument } from './json.ts';

/** WGS 84, and ETRS89 and NAD83, which are within two metres of it. */
const LON_LAT_CODES = [4326, 4979, 4258, 4269];
const WEB_MERCATOR_CODES = [3857, 900913];
const UTM_SERIES = [
  { zone0: 32600, lastZone: 60, south: false },
  { zone0: 32700, lastZone: 60, south: true },
  { zone0: 25800, lastZone: 38, south: false },
  { zone0: 26900, lastZone: 23, south: false },
];

export const REPROJECT_ADVICE = 'export it in longitude and latitude (ogr2ogr -t_srs EPSG:4326)';

/** The frame that a `crs` member names. GeoJSON dropped it in 2016, but GIS programs still write it. */
export function frameOf({ value, fault }: JsonDocument): Frame {
  const crs = isRecord(value) ? value.crs : undefined;
  if (crs === undefined || crs === null) return GEOGRAPHIC;
  const given =
    isRecord(crs) && isRecord(crs.properties) ? (crs.properties.name ?? crs.properties.code) : crs;
  const name = typeof given === 'string' || typeof given === 'number' ? String(given).trim() : '';
  const code = Number(/(?:^|[:/])(\d{4,6})$/.exec(name)?.[1]);
  if (/CRS:?84h?$/i.test(name) || LON_LAT_CODES.includes(code)) return GEOGRAPHIC;
  if (WEB_MERCATOR_CODES.includes(code)) return { kind: 'metric', projection: 'EPSG:3857', offsetM: [0, 0] };
  const utm = UTM_SERIES.find(({ zone0, lastZone }) => code > zone0 && code <= zone0 + lastZone);
  if (utm) return { kind: 'metric', projection: utmProjection(code - utm.zone0, utm.south), offsetM: [0, 0] };
  throw fault(['crs'], `the coordinate system ${quote(name)} is not supported; ${REPROJECT_ADVICE}`);
}
