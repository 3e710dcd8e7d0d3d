// A whole file, which unlike a stream may be in any encoding and can be looked at twice.
import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import type { Mapping, ModemFormat } from '../../core/analysis/reception/mapping.ts';
import { InputError } from '../../core/input-error.ts';
import { decodeText, encodingWarnings, NOT_TEXT } from '../text/decode.ts';
import { countOf, quote } from '../text/wording.ts';
import { DAYS_WARNING, looksLikeDays } from '../tracks/time.ts';
import { BINARY_FORMATS, createDecoder, LINE_FORMATS, recogniseFormat } from './formats.ts';
import { headerIn } from './text/columns.ts';

export const MAX_LOG_RECORDS = 2_000_000;
const MAX_UNREAD_LINES = 2_000_000;
const SAMPLE_BYTES = 1 << 17;
const PIECE_BYTES = 1 << 20;
const HEADER_LINES = 30;
const MAX_NOTES = 20;

export interface LogOptions {
  /** Default: known by the content. */
  format?: ModemFormat;
  mapping?: Mapping;
}

export interface DecodedLog {
  format: ModemFormat;
  /** Every record, in the order of the file, whatever its outcome. */
  frames: ModemFrame[];
  warnings: string[];
}

function decodeAs(format: ModemFormat, bytes: Uint8Array, file: string, mapping: Mapping): DecodedLog {
  const frames: ModemFrame[] = [];
  const notes = new Set<string>();
  const skipped = { bytes: 0, lines: 0, firstLine: 0 };
  const decoder = createDecoder(
    format,
    {
      frame: (frame) => frames.push(frame),
      note: (text) => notes.size < MAX_NOTES && notes.add(`${file}: ${text}`),
      skipped: (count, line) => {
        skipped.bytes += count;
        if (line) skipped.lines++;
        skipped.firstLine ||= line ?? 0;
      },
    },
    mapping,
  );
  const refuse = (limit: string): InputError =>
    new InputError(`the log has more than the limit of ${limit}`, { file });
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    decoder.push(bytes.subarray(at, at + PIECE_BYTES));
    if (frames.length > MAX_LOG_RECORDS) throw refuse(countOf(MAX_LOG_RECORDS, 'record'));
    if (skipped.lines > MAX_UNREAD_LINES)
      throw refuse(`${countOf(MAX_UNREAD_LINES, 'line')} without a frame`);
  }
  decoder.end();
  if (skipped.lines > 0)
    notes.add(
      `${file}:${skipped.firstLine}: lines that hold no frame are left out (${skipped.lines} in all)`,
    );
  else if (skipped.bytes > 0)
    notes.add(`${file}: left out as damaged or cut short: ${countOf(skipped.bytes, 'byte')}`);
  return { format, frames, warnings: [...notes] };
}

/** A level at the very bottom that many rows have exactly, with next to nothing near it, is a marker. */
function floorMarker(frames: readonly ModemFrame[]): number | undefined {
  const levels = frames.map(({ rssiDbm }) => rssiDbm).filter(Number.isFinite);
  const floor = levels.reduce((lowest, dbm) => Math.min(lowest, dbm), 0);
  const at = levels.filter((dbm) => dbm === floor).length;
  const near = levels.filter((dbm) => dbm > floor && dbm <= floor + 3).length;
  const isRound = floor <= -99 && (floor % 10 === 0 || floor === -99);
  return isRound && at >= 3 && at > 5 * near ? floor : undefined;
}

/** A console's log has NUL bytes from a reset, which do not make it binary. */
function asUtf8(bytes: Uint8Array, file: string): { utf8: Uint8Array; warnings: string[] } {
  try {
    const decoded = decodeText(bytes, file);
    return { utf8: new TextEncoder().encode(`${decoded.text}\n`), warnings: encodingWarnings(decoded, file) };
  } catch (error) {
    if (error instanceof InputError && error.reason === NOT_TEXT) return { utf8: bytes, warnings: [] };
    throw error;
  }
}

/** Throws where a log's header has no row under it that can be read. */
function refuseUnreadRows(utf8: Uint8Array, file: string, mapping: Mapping): undefined {
  const lines = new TextDecoder().decode(utf8.subarray(0, SAMPLE_BYTES)).split('\n', HEADER_LINES);
  const at = lines.findIndex((line) => {
    const { rssi, seq, time } = headerIn(line, mapping)?.layout.columns ?? {};
    return rssi !== undefined && (seq ?? time) !== undefined;
  });
  if (at < 0) return undefined;
  const row = lines.findIndex((line, i) => i > at && line.trim() !== '');
  if (row < 0) throw new InputError('there are no rows under the header', { file, line: at + 1 });
  const wanted =
    'a time in seconds or as 2025-03-14 10:00:00, a whole sequence number, and a level such as -70.5';
  throw new InputError(`${quote(lines[row])} gives no frame; a row needs ${wanted}`, { file, line: row + 1 });
}

/** Undefined unless the bytes are a receiver log. */
export function decodeLog(bytes: Uint8Array, file: string, options: LogOptions = {}): DecodedLog | undefined {
  const { mapping = {} } = options;
  const recognise = (data: Uint8Array, among: ModemFormat[]): ModemFormat | undefined =>
    options.format ?? recogniseFormat([data.subarray(0, SAMPLE_BYTES)], mapping, among)?.format;
  // C2P has no lengths, so a file holds it only inside a capture.
  const binary = recognise(
    bytes,
    BINARY_FORMATS.filter((format) => format !== 'c2p'),
  );
  if (binary && BINARY_FORMATS.includes(binary)) return decodeAs(binary, bytes, file, mapping);

  const { utf8, warnings } = asUtf8(bytes, file);
  const format = recognise(utf8, LINE_FORMATS);
  if (!format) return refuseUnreadRows(utf8, file, mapping);
  let log = decodeAs(format, utf8, file, mapping);
  const marker = mapping.noValue || mapping.dbPerUnit ? undefined : floorMarker(log.frames);
  if (marker !== undefined) {
    log = decodeAs(format, utf8, file, { ...mapping, noValue: [marker] });
    warnings.push(
      `${file}: a level of exactly ${marker} is taken to mean "no value", and is left out of means`,
    );
  }
  if (!mapping.timeUnit && looksLikeDays(log.frames)) warnings.push(`${file}: ${DAYS_WARNING}`);
  return log.frames.length > 0 ? { ...log, warnings: [...warnings, ...log.warnings] } : undefined;
}
