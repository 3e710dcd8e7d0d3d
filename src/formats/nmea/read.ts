import type { Point } from '../../core/scenario/scene-schema.ts';
import { acrossMidnight, dayS } from '../tracks/time.ts';
import { DEFAULT_TRACK_ID, type Fix, limitFixes, TrackBuilder, type TrackFile } from '../tracks/track.ts';
import { Warnings } from '../warnings.ts';

/** A logger may put its own text before the `$`. */
const SENTENCE = /\$([A-OQ-Z][A-Z](RMC|GGA|GLL|ZDA),[^*$]*)(?:\*([\dA-Fa-f]{2}))?/;

/** The fields that hold time and latitude, from the address as 0, and whether the receiver had a fix. */
const LAYOUTS: Record<string, { time: number; latitude: number; hasFix(fields: string[]): boolean }> = {
  RMC: { time: 1, latitude: 3, hasFix: (fields) => fields[2] === 'A' && fields[12] !== 'N' },
  GGA: { time: 1, latitude: 2, hasFix: (fields) => Number(fields[6]) > 0 },
  GLL: { time: 5, latitude: 1, hasFix: (fields) => fields[6] === 'A' },
};

export const isNmea = (head: string): boolean =>
  /^[^#\n]{0,80}\$[A-Z]{2}(RMC|GGA|GLL),/m.test(head.slice(0, 1 << 16));

function checksumOf(body: string): number {
  let sum = 0;
  for (let i = 0; i < body.length; i++) sum ^= body.charCodeAt(i);
  return sum;
}

/** dddmm.mmm and its hemisphere. */
function degreesOf(text = '', side = '', sides: string, limit: number): number {
  const match = /^(\d{1,3})([0-5]\d(?:\.\d+)?)$/.exec(text);
  const degrees = match ? Number(match[1]) + Number(match[2]) / 60 : NaN;
  return degrees <= limit ? (side === sides[0] ? degrees : side === sides[1] ? -degrees : NaN) : NaN;
}

function timeOfDayS(text = ''): number {
  const match = /^([01]\d|2[0-3])([0-5]\d)([0-6]\d(?:\.\d+)?)$/.exec(text);
  return match ? 3600 * Number(match[1]) + 60 * Number(match[2]) + Number(match[3]) : NaN;
}

function dateS(type: string, fields: string[]): number | undefined {
  if (type === 'ZDA') return dayS(Number(fields[4]), Number(fields[3]), Number(fields[2]));
  const match = type === 'RMC' ? /^(\d\d)(\d\d)(\d\d)$/.exec(fields[9] ?? '') : null;
  if (!match) return undefined;
  const [day, month, year] = match.slice(1).map(Number);
  // GPS began in 1980.
  return dayS(year + (year < 80 ? 2000 : 1900), month, day);
}

/** NMEA 0183 from any talker. Sentences of different types with one time are one fix. */
export function readNmea(text: string, file: string): TrackFile {
  const warnings = new Warnings(file);
  const lines = text.split('\n');
  // Where a receiver writes checksums, a sentence without one has been cut.
  const checked = lines.some((line) => SENTENCE.exec(line)?.[3] !== undefined);
  const rising = acrossMidnight();
  const fixes: (Fix & { types: string[]; originS?: number })[] = [];
  let originS: number | undefined;
  let firstOriginS: number | undefined;

  for (const [i, line] of lines.entries()) {
    const match = line.startsWith('#') ? null : SENTENCE.exec(line);
    if (!match) continue;
    const [, body, type, checksum] = match;
    const skip = (cause: string): void => warnings.add(`${cause}, left out`, `line ${i + 1}`);
    if (checked && parseInt(checksum, 16) !== checksumOf(body)) {
      skip('sentences that are cut or fail their checksum');
      continue;
    }
    const fields = body.trim().split(',');
    const layout = type === 'ZDA' ? undefined : LAYOUTS[type];
    if (layout && !layout.hasFix(fields)) {
      skip('sentences without a fix');
      continue;
    }
    const clockS = timeOfDayS(fields[layout?.time ?? 1]);
    const [lat, northSouth, lon, eastWest] = fields.slice(layout?.latitude);
    const point: Point = [degreesOf(lon, eastWest, 'EW', 180), degreesOf(lat, northSouth, 'NS', 90)];
    if (Number.isNaN(clockS) || (layout && point.some(Number.isNaN))) {
      skip('sentences with a damaged time or position');
      continue;
    }
    const timeS = rising(clockS);
    const midnightS = dateS(type, fields);
    if (midnightS !== undefined) originS = midnightS - Math.round(timeS - clockS);
    firstOriginS ??= originS;
    if (!layout) continue;
    const last = fixes.at(-1);
    if (last?.timeS === timeS && !last.types.includes(type)) {
      last.types.push(type);
      last.originS = originS;
    } else limitFixes(fixes.push({ timeS, point, types: [type], originS }), { file, line: i + 1 });
  }

  if (firstOriginS === undefined)
    warnings.add('no RMC or ZDA gives a date, so times count from midnight UTC');
  const builder = new TrackBuilder(file, warnings);
  for (const fix of fixes)
    builder.add(DEFAULT_TRACK_ID, {
      timeS: fix.timeS + (fix.originS ?? firstOriginS ?? 0),
      point: fix.point,
    });
  return builder.finish(true, 'it has no RMC, GGA or GLL sentence with a fix and a good checksum');
}
