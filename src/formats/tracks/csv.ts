import { InputError } from '../../core/input-error.ts';
import { MAX_COORDINATE_M } from '../frame.ts';
import { CsvLines, CsvRow } from '../text/csv.ts';
import { listOf, oneLine, quote } from '../text/wording.ts';
import { Warnings } from '../warnings.ts';
import { findTrackHeader, trackHeaderIn } from './csv-header.ts';
import { acrossMidnight, parseClock, parseStamp, secondsOf } from './time.ts';
import { DEFAULT_TRACK_ID, TrackBuilder, type TrackFile } from './track.ts';

const NOTHING = /^(|-|nan|#?n\/?a|null|none)$/i;
/** V2X messages count in 10⁻⁷ degree. Smaller whole numbers could be in another unit. */
const WHOLE_DEGREES = { perDegree: 1e7, least: 1.8e8 / 2 };
const NO_HEADER = 'there is no header row with a time, and either lat and lon or x and y';

/** Positions in a table whose header names its columns. */
export function readTrackCsv(text: string, file: string): TrackFile {
  const header = findTrackHeader(text);
  if (!header) throw new InputError(NO_HEADER, { file });
  const { columns, names, geographic, separator, otherTimes, unitsPerS } = header;
  const warnings = new Warnings(file);
  const builder = new TrackBuilder(file, warnings);
  const [lines, row, rising] = [new CsvLines(file), new CsvRow(), acrossMidnight()];
  if (otherTimes.length > 0)
    warnings.add(
      `the time is taken from ${quote(names[columns.time])}, not ${listOf(otherTimes.map(quote))}`,
    );

  const fault = (column: number, cause: string): InputError =>
    new InputError(`${quote(row.text(column))} ${cause}`, {
      file,
      line: lines.line,
      key: oneLine(names[column]),
    });

  function timeS(): number {
    const count = row.number(columns.time);
    if (/^\d[.,]\d{1,5}e\+?(09|9|1\d)$/i.test(row.text(columns.time)))
      throw fault(columns.time, 'has been rounded by a spreadsheet; save the column with all its digits');
    if (!Number.isNaN(count)) return unitsPerS ? count / unitsPerS : secondsOf(count);
    const cell = row.text(columns.time).trim();
    const clockS = parseClock(cell);
    if (clockS !== undefined && columns.date < 0) return rising(clockS);
    const stamp = parseStamp(clockS === undefined ? cell : `${row.text(columns.date).trim()} ${cell}`);
    const column = clockS === undefined ? columns.time : columns.date;
    if (stamp === 'ambiguous') throw fault(column, 'has two readings; write the date as YYYY-MM-DD');
    if (!stamp) throw fault(column, 'is not a time: seconds, h:mm:ss or YYYY-MM-DD hh:mm:ss');
    if (!stamp.zoned) warnings.add('times without a zone are taken as UTC');
    return stamp.timeS;
  }

  function position(): [number, number] {
    const both = [columns.east, columns.north];
    const values = both.map((column) => row.number(column));
    const whole =
      geographic && values.every(Number.isInteger) && Math.max(...values.map(Math.abs)) > WHOLE_DEGREES.least;
    if (whole) warnings.add('whole-number coordinates are taken as 1e-7 degree');
    const [east, north] = both.map((column, i) => {
      const value = values[i] / (whole ? WHOLE_DEGREES.perDegree : 1);
      const limit = geographic ? [180, 90][i] : MAX_COORDINATE_M;
      if (Number.isNaN(value)) throw fault(column, 'is not a number');
      if (Math.abs(value) > limit) throw fault(column, `is outside ±${limit}${geographic ? ' degrees' : ''}`);
      return value;
    });
    return [east, north];
  }

  let begun = false;
  function readLine(line: string): void {
    row.split(line, separator);
    if (!begun || Number.isNaN(row.number(columns.east))) {
      const isHeader = trackHeaderIn(line) !== undefined;
      begun ||= isHeader;
      if (!begun || isHeader || /^[\s,;|"]*(#(?![A-Z/\d]+[!?]|N\/A)|$)/.test(line)) return;
    }
    if (row.length > names.length && !row.isBlank(names.length))
      throw new InputError('the row has more cells than the header; is there a decimal comma?', {
        file,
        line: lines.line,
      });
    const lacking = [columns.east, columns.north].some((column) => NOTHING.test(row.text(column).trim()));
    const point = lacking ? undefined : position();
    // Receivers write 0, 0 until they have a fix.
    if (!point || (geographic && point[0] === 0 && point[1] === 0))
      return warnings.add('rows without a position, left out', `line ${lines.line}`);
    builder.add(row.text(columns.id).trim().slice(0, 100) || DEFAULT_TRACK_ID, { timeS: timeS(), point });
  }
  lines.push(`${text}\n`, readLine);
  if (lines.rest !== '') throw new InputError('a quote is left open', { file, line: lines.line });
  return builder.finish(geographic, 'there is no row with a position');
}
