import { InputError } from '../../core/input-error.ts';
import { readGeoJson } from '../../formats/geojson/read.ts';
import { osiContainerOf } from '../../formats/osi/recognise.ts';
import { readOsm } from '../../formats/osm/read.ts';
import {
  TEXT_FORMATS,
  recogniseText,
  refuseForeignBinary,
  type TextFormat,
} from '../../formats/recognise.ts';
import type { SourceMap } from '../../formats/source-map.ts';
import { readSumoFcd } from '../../formats/sumo/fcd.ts';
import { readSumoNet, type SumoNet } from '../../formats/sumo/net.ts';
import { readSumoPoly } from '../../formats/sumo/poly.ts';
import { readSumoRoutes, type SumoRoutes } from '../../formats/sumo/routes.ts';
import { decodeText, encodingWarnings } from '../../formats/text/decode.ts';
import type { Trace } from '../../formats/trace.ts';
import { trackReaders } from '../../formats/tracks/read.ts';
import { traceOfTracks } from '../../formats/tracks/to-trace.ts';
import type { TrackFile } from '../../formats/tracks/track.ts';
import { readUserFile } from '../files/read.ts';

export const MAX_SOURCE_BYTES = 256 * 2 ** 20;

export interface SourceText {
  file: string;
  format: TextFormat;
  text: string;
  warnings: string[];
}

export async function openSource(file: string, read?: Uint8Array): Promise<SourceText> {
  const bytes = read ?? (await readUserFile(file, MAX_SOURCE_BYTES));
  refuseForeignBinary(bytes, file);
  if (osiContainerOf(bytes)) throw new InputError('this is an OSI trace; give it as the traffic', { file });
  const decoded = decodeText(bytes, file);
  const { text } = decoded;
  return { file, format: recogniseText(text, file), text, warnings: encodingWarnings(decoded, file) };
}

type Readers<Result> = Partial<Record<TextFormat, (text: string, file: string) => Result>>;

async function load<Result extends { warnings: string[] }>(
  file: string,
  wanted: string,
  readers: Readers<Result>,
  bytes?: Uint8Array,
): Promise<Result> {
  const { format, text, warnings } = await openSource(file, bytes);
  const result = readers[format]?.(text, file);
  if (!result) throw new InputError(`this is ${TEXT_FORMATS[format].title}, not ${wanted}`, { file });
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

export const loadMap = (file: string): Promise<SourceMap> =>
  load<SourceMap>(file, 'a map (OSM XML, GeoJSON, or SUMO polygons or network)', {
    osm: readOsm,
    geojson: readGeoJson,
    'sumo-poly': readSumoPoly,
    'sumo-net': readSumoNet,
  });

/** `meetsMap` asks for the trace's place on Earth, where it has axes of its own besides. */
export async function loadTrace(file: string, meetsMap = false): Promise<Trace> {
  const bytes = await readUserFile(file, MAX_SOURCE_BYTES);
  if (osiContainerOf(bytes)) return (await import('../feeds/osi-files.ts')).osiTrace(bytes, file, meetsMap);
  const readers = { ...trackReaders(traceOfTracks), 'sumo-fcd': readSumoFcd };
  return load(file, 'a trace, which SUMO writes with --fcd-output', readers, bytes);
}

export const loadTracks = (file: string): Promise<TrackFile> =>
  load(
    file,
    'a track (GPX, NMEA or CSV)',
    trackReaders((tracks) => tracks),
  );

export const loadNet = (file: string): Promise<SumoNet> =>
  load(file, 'a SUMO network', { 'sumo-net': readSumoNet });

/** An additional file may hold vehicle types beside its polygons. */
export const loadRoutes = (file: string): Promise<SumoRoutes> =>
  load(file, 'a SUMO route file', { 'sumo-routes': readSumoRoutes, 'sumo-poly': readSumoRoutes });
