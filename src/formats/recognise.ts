import { InputError } from '../core/input-error.ts';
import { isNmea } from './nmea/read.ts';
import { isFramesCsv } from './run/frames-csv.ts';
import { channelTableKind } from './tap-table/read.ts';
import { quote } from './text/wording.ts';
import { findTrackHeader } from './tracks/csv-header.ts';
import { peekXml } from './xml/read.ts';

/** What a format is recognised by. */
interface Clues {
  text: string;
  /** Undefined unless the text is XML. */
  root?: string;
  elements?: Set<string>;
  /** The start of the text, unless it is XML. */
  head: string;
}

const GEOJSON_TYPE = /"type"\s*:\s*"(Feature(Collection)?|(Multi)?(Polygon|LineString|Point))"/;
const SCENARIO_KEY = /(^[ \t]{0,8}|[{,]\s{0,80})["']?(version|links)["']?\s*:/im;
const HEAD_CHARACTERS = 1 << 20;

const holdsOnlyTypes = ({ root, elements, text }: Clues): boolean =>
  root === 'additional' && elements?.has('vType') === true && !/<(poly|poi)\s/.test(text);

/** The text formats that Fadebench reads. The first that matches is taken. */
export const TEXT_FORMATS = {
  osm: { title: 'an OpenStreetMap map', matches: ({ root }) => root === 'osm' },
  'sumo-fcd': { title: 'a SUMO trace', matches: ({ root }) => root === 'fcd-export' },
  'sumo-net': { title: 'a SUMO network', matches: ({ root }) => root === 'net' },
  'sumo-routes': { title: 'a SUMO route file', matches: (c) => c.root === 'routes' || holdsOnlyTypes(c) },
  'sumo-poly': {
    title: 'a SUMO polygon file',
    matches: ({ root }) => root === 'additional' || root === 'shapes',
  },
  geojson: { title: 'a GeoJSON map', matches: ({ head }) => GEOJSON_TYPE.test(head) },
  frames: { title: "a run's frames.csv", matches: ({ head }) => isFramesCsv(head) },
  gpx: { title: 'a GPX track', matches: ({ root }) => root === 'gpx' },
  nmea: { title: 'an NMEA track', matches: ({ head }) => isNmea(head) },
  'track-csv': { title: 'a table of positions', matches: ({ head }) => findTrackHeader(head) !== undefined },
  'tap-table': { title: 'a table of taps', matches: ({ head }) => channelTableKind(head) === 'tap-table' },
  'path-list': { title: 'a path list', matches: ({ head }) => channelTableKind(head) === 'path-list' },
  scenario: {
    title: 'a Fadebench scenario',
    matches: ({ root, text, head }) => root === undefined && !/"osm3s"/.test(head) && SCENARIO_KEY.test(text),
  },
} satisfies Record<string, { title: string; matches: (clues: Clues) => boolean }>;

export type TextFormat = keyof typeof TEXT_FORMATS;

const READABLE =
  'Fadebench reads scenarios, run records, receiver logs, OSM XML, GeoJSON, OSI and MCAP traces, GPX, NMEA, CSV with time, lat and lon, and SUMO polygon, FCD, network and route files';

function adviceFor({ text, root, head }: Clues): string {
  if (text.trim() === '') return 'the file is empty';
  if (/"osm3s"/.test(head)) return 'this is Overpass JSON; ask for [out:xml], or export it as GeoJSON';
  if (root === undefined) return `the format is not recognised. ${READABLE}`;
  if (root === '') return 'the XML has no elements; is the file cut short?';
  if (root.toLowerCase() === 'html') return 'this is a web page; the download may have failed';
  if (/configuration$/i.test(root))
    return 'this is a SUMO configuration; run sumo -c FILE --fcd-output TRACE';
  return `XML whose root is ${quote(root)} is not recognised. ${READABLE}`;
}

/** The format of a text, from its content alone. */
export function recogniseText(text: string, file: string): TextFormat {
  const xml = peekXml(text);
  const head = xml ? '' : text.slice(0, HEAD_CHARACTERS);
  const clues = { text, root: xml?.root, elements: xml?.names, head };
  const format = (Object.keys(TEXT_FORMATS) as TextFormat[]).find((name) =>
    TEXT_FORMATS[name].matches(clues),
  );
  if (!format) throw new InputError(adviceFor(clues), { file });
  return format;
}

const FOREIGN_BINARIES: [signature: RegExp, advice: string][] = [
  [/^.{6}OSMHeader/s, 'this is an OSM PBF file; convert it to XML: osmium cat IN.osm.pbf -o OUT.osm'],
  [/^BZh\d1AY/, 'this is a bzip2 archive; unpack it first'],
  [/^.7zXZ/s, 'this is an xz archive; unpack it first'],
  [/^PK\p{Cc}{2}/u, 'this is a zip archive; unpack it first'],
  [/^\0\0'\n/, 'this is a shapefile; convert it: ogr2ogr -t_srs EPSG:4326 OUT.geojson IN.shp'],
  [
    /^SQLite format 3/,
    'this is a database or GeoPackage; convert it: ogr2ogr -t_srs EPSG:4326 OUT.geojson IN',
  ],
];

/** Throws, with what to do, for a binary format that users are likely to try. */
export function refuseForeignBinary(bytes: Uint8Array, file: string): void {
  const head = String.fromCharCode(...bytes.subarray(0, 32));
  const advice = FOREIGN_BINARIES.find(([signature]) => signature.test(head))?.[1];
  if (advice) throw new InputError(advice, { file });
}
