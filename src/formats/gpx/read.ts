import { quote } from '../text/wording.ts';
import { parseStamp } from '../tracks/time.ts';
import { DEFAULT_TRACK_ID, type Fix, TrackBuilder, type TrackFile } from '../tracks/track.ts';
import { Warnings } from '../warnings.ts';
import { readXml, type XmlElement } from '../xml/read.ts';

const MAX_ID_LENGTH = 100;

/** GPX 1.0 and 1.1. Each <trk> is a vehicle; routes and waypoints are plans, and are passed over. */
export function readGpx(text: string, file: string): TrackFile {
  const warnings = new Warnings(file);
  const tracks: { name: string; fixes: Fix[] }[] = [];
  let point: XmlElement | undefined;
  let wanted: 'name' | 'time' | undefined;
  let time = '';

  function closePoint(element: XmlElement): void {
    const point: Fix['point'] = [element.number('lon', 180), element.number('lat', 90)];
    if (time.trim() === '') return warnings.add('points without a time, left out', `line ${element.line}`);
    const stamp = parseStamp(time.trim());
    if (typeof stamp !== 'object')
      throw element.fault(`has the time ${quote(time.trim())}; GPX writes it as 2024-05-31T14:30:00Z`);
    tracks.at(-1)?.fixes.push({ timeS: stamp.timeS, point });
  }

  readXml(text, file, {
    open(element) {
      const { name, parent } = element;
      if (name === 'trk') tracks.push({ name: '', fixes: [] });
      if (name === 'trkpt') [point, time] = [element, ''];
      wanted =
        (name === 'name' && parent === 'trk') || (name === 'time' && parent === 'trkpt') ? name : undefined;
    },
    text(content) {
      if (wanted === 'time') time += content;
      if (wanted === 'name') tracks[tracks.length - 1].name += content;
    },
    close(name) {
      wanted = undefined;
      if (name === 'trkpt' && point) closePoint(point);
    },
  });

  const builder = new TrackBuilder(file, warnings);
  const taken = new Set<string>();
  for (const [i, { name, fixes }] of tracks.entries()) {
    const given = name.trim().slice(0, MAX_ID_LENGTH) || DEFAULT_TRACK_ID;
    const id = taken.has(given) ? `${given}-${i + 1}` : given;
    taken.add(id);
    for (const fix of fixes) builder.add(id, fix);
  }
  return builder.finish(true, 'it has no <trkpt> with a <time>; a planned route is not a drive');
}
