import proj4 from 'proj4';
import { InputError } from '../core/input-error.ts';
import type { Georeference, Point } from '../core/scenario/scene-schema.ts';
import { quote } from './text/wording.ts';

/** Metres that equal projected metres plus an offset. A file may leave either unsaid. */
export interface MetricFrame {
  kind: 'metric';
  projection?: string;
  offsetM?: Point;
}

/** What a file's coordinates mean. Geographic ones are [longitude, latitude] on WGS 84. */
export type Frame = { kind: 'geographic' } | MetricFrame;
export type Transform = (point: Point) => Point;

export const GEOGRAPHIC: Frame = { kind: 'geographic' };
export const MAX_COORDINATE_M = 2e7;
const MAX_PROJECTION_CHARACTERS = 10_000;

export const isLonLat = ([lon, lat]: Point): boolean => Math.abs(lon) <= 180 && Math.abs(lat) <= 90;

export const utmProjection = (zone: number, south = false): string =>
  `+proj=utm +zone=${zone}${south ? ' +south' : ''} +datum=WGS84 +units=m +no_defs`;

/** Transverse Mercator through `origin`: there, y points to true north and a metre is a metre. */
export function localGeoreference([lon, lat]: Point): Georeference {
  const projection = `+proj=tmerc +lat_0=${lat} +lon_0=${lon} +k=1 +x_0=0 +y_0=0 +datum=WGS84 +units=m +no_defs`;
  return { projection, offsetM: [0, 0] };
}

export interface Projector {
  toMetres: Transform;
  toLonLat: Transform;
}

/** Both directions of a projection. A point that it cannot map comes out as NaN. */
export function projector({ projection, offsetM: [dx, dy] }: Georeference, file?: string): Projector {
  const unsupported = (): InputError =>
    new InputError(`the projection ${quote(projection)} is not supported`, { file });
  if (projection.length > MAX_PROJECTION_CHARACTERS) throw unsupported();
  let converter: proj4.Converter;
  try {
    converter = proj4('WGS84', projection);
  } catch {
    throw unsupported();
  }
  const convert = (direction: 'forward' | 'inverse', point: Point): Point => {
    try {
      const [x, y] = converter[direction](point);
      return Number.isFinite(x) && Number.isFinite(y) ? [x, y] : [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  };
  return {
    toMetres: (point) => {
      const [x, y] = convert('forward', point);
      return [x + dx, y + dy];
    },
    toLonLat: ([x, y]) => convert('inverse', [x - dx, y - dy]),
  };
}

/** Undefined for a frame that is not tied to the Earth. */
export function lonLatTransform(frame: Frame, file: string): Transform | undefined {
  if (frame.kind === 'geographic') return (point) => point;
  const { projection, offsetM = [0, 0] } = frame;
  return projection === undefined ? undefined : projector({ projection, offsetM }, file).toLonLat;
}
