import { CsvRow } from '../text/csv.ts';

const SEPARATORS = [',', ';', '\t', '|'];
/** Room for a title and comments above the header. */
const MAX_HEADER_LINE = 50;

const ofReceiver = (...names: string[]): string[] =>
  ['', 'receiver', 'rx', 'gps', 'pos', 'position'].flatMap((prefix) => names.map((name) => prefix + name));

/** The names of each column, the preferred first. */
const NAMES = {
  lat: ofReceiver('lat', 'latitude'),
  lon: ofReceiver('lon', 'long', 'lng', 'longitude'),
  x: ofReceiver('x', 'east', 'easting'),
  y: ofReceiver('y', 'north', 'northing'),
  time: [
    ...ofReceiver('time', 'timestamp'),
    ...['utc', 'utctime', 'datetime', 'systime', 'unixtime', 'epoch', 'timediff', 'elapsed', 't'],
  ],
  date: ['date', 'utcdate'],
  id: ['vehicle', 'vehicleid', 'obuid', 'stationid', 'trackid', 'receiverid'],
};
const UNIT = /[\s_([](deg|degrees?|°|m|s|sec|ms|us|µs|ns|utc)[)\]]?$/;
const UNITS_PER_S: Partial<Record<string, number>> = { ms: 1e3, us: 1e6, µs: 1e6, ns: 1e9 };

export interface TrackHeader {
  separator: string;
  names: string[];
  /** −1 for one that the file lacks. */
  columns: Record<'east' | 'north' | 'time' | 'date' | 'id', number>;
  geographic: boolean;
  /** Where the time column's name states a unit. */
  unitsPerS?: number;
  /** Further columns that could be the time. */
  otherTimes: string[];
}

const plain = (name: string): string => name.replace(UNIT, '').replace(/[^a-z\d]/g, '');

export function trackHeaderIn(line: string): TrackHeader | undefined {
  for (const separator of SEPARATORS) {
    const row = new CsvRow().split(line.replace(/^#\s*/, ''), separator);
    const names = Array.from({ length: row.length }, (_, i) => row.text(i).trim());
    const keys = names.map((name) => plain(name.toLowerCase()));
    const all = (role: keyof typeof NAMES): number[] =>
      NAMES[role].map((name) => keys.indexOf(name)).filter((column) => column >= 0);
    const find = (role: keyof typeof NAMES): number => all(role)[0] ?? -1;
    const geographic = find('lat') >= 0 && find('lon') >= 0;
    const [east, north] = geographic ? [find('lon'), find('lat')] : [find('x'), find('y')];
    const [time = find('date'), ...others] = all('time');
    if (east < 0 || north < 0 || time < 0) continue;
    return {
      ...{ separator, names, geographic, otherTimes: others.map((column) => names[column]) },
      columns: { east, north, time, date: time === find('date') ? -1 : find('date'), id: find('id') },
      unitsPerS: UNITS_PER_S[UNIT.exec(names[time].toLowerCase())?.[1] ?? ''],
    };
  }
  return undefined;
}

export function findTrackHeader(text: string): TrackHeader | undefined {
  const lines = text.slice(0, 1 << 15).split('\n', MAX_HEADER_LINE);
  return lines.map(trackHeaderIn).find(Boolean);
}
