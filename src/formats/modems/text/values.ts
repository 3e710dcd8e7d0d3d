import {
  geoPosition,
  type GeoPosition,
  type ModemFrame,
  newFrame,
  setAntennas,
} from '../../../core/analysis/reception/frame.ts';
import { type LogField, type Mapping, SECONDS_PER_UNIT } from '../../../core/analysis/reception/mapping.ts';
import { parseDecimal } from '../../text/number.ts';
import type { Layout } from './names.ts';

const NOTHING = /^(|-+|nan|#?n\/?a|null|none|nil|-?inf(inity)?)$/i;
const CLOCK = /^(?:(\d+) days?, )?(\d+):(\d\d):(\d\d(?:[.,]\d+)?)$/;
const DATE = /^(\d{4})[-/](\d\d)[-/](\d\d)[T ](\d\d:\d\d:\d\d)([.,]\d+)? ?(Z|UTC|[+-]\d\d:?\d\d)?$/i;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MAC = /^([\da-f]{2}[:-]){5}[\da-f]{2}$/i;
const MAX_NAME_CHARACTERS = 100;

/** NaN for "no value"; undefined for what is no number at all. */
function numberIn(text: string): number | undefined {
  const plain = parseDecimal(text);
  if (plain !== undefined) return plain;
  if (NOTHING.test(text)) return NaN;
  if (text !== text.normalize('NFKC')) return numberIn(text.normalize('NFKC'));
  if (/^0x[\da-f]{1,12}$/i.test(text)) return Number(text);
  return parseDecimal(text.replace(/dBm?$/i, '').replace(',', '.').replace(/^[−–]/, '-'));
}

/** 14.03.2025, 14 Mar 2025 and 14/03/2025 as 2025-03-14. 01/02/2025 is ambiguous, and stays unread. */
function yearFirst(text: string): string {
  const [, first, mark, second, year, rest] =
    /^(\w{1,9})([-./ ])(\w{1,9}),?\2(\d{4}),?( .*)$/.exec(text) ?? [];
  if (!year) return text;
  const [a, b] = [first, second].map(
    (part) => Number(part) || MONTHS.indexOf(part.slice(0, 3).toLowerCase()) + 1,
  );
  const isDayFirst = mark === '.' || a > 12 || a === b || /\D/.test(second);
  if (!isDayFirst && b <= 12 && !/\D/.test(first)) return text;
  const [month, day] = (isDayFirst ? [b, a] : [a, b]).map((part) => String(part).padStart(2, '0'));
  return `${year}-${month}-${day}${rest}`;
}

/** A counter is whole, so 1,001 and 1.001 are a thousand and one; unless row after row ends in .000. */
function counterIn(text: string, layout: Layout): number | undefined {
  const isRound = /^\d+[.,]000$/.test(text);
  const isDecimal = isRound && layout.lastSeqWasRound;
  layout.lastSeqWasRound = isRound;
  return !isDecimal && /^\d{1,3}([.,'\s]\d{3})+$/.test(text)
    ? Number(text.replace(/\D/g, ''))
    : numberIn(text);
}

/** A Unix time of this century shows its unit by its size. A date without a zone is UTC. */
function secondsIn(text: string, secondsPerUnit: number | undefined): number | undefined {
  const value = numberIn(text);
  if (value !== undefined)
    return value * (secondsPerUnit ?? (value > 1e17 ? 1e-9 : value > 1e14 ? 1e-6 : value > 1e11 ? 1e-3 : 1));
  const decimal = (digits = '0'): number => Number(digits.replace(',', '.'));
  const clock = CLOCK.exec(text);
  if (clock) return 86400 * decimal(clock[1]) + 3600 * +clock[2] + 60 * +clock[3] + decimal(clock[4]);
  const date = DATE.exec(yearFirst(text));
  if (!date) return undefined;
  const zone = /^[+-]/.test(date[6] ?? '') ? date[6] : 'Z';
  return Date.parse(`${date[1]}-${date[2]}-${date[3]}T${date[4]}${zone}`) / 1000 + decimal(date[5]);
}

function flagIn(text: string): boolean | undefined {
  if (/^(1([.,]0+)?|true|yes|y|ok|pass(ed)?|good)$/i.test(text)) return true;
  return /^(0([.,]0+)?|false|no|n|fail(ed)?|bad|err(or)?)$/i.test(text) ? false : undefined;
}

/** ITS messages give whole numbers of 1e-7 degree. */
function positionOf(lat: number, lon: number): GeoPosition | undefined {
  const scale = Math.max(Math.abs(lat), Math.abs(lon)) > 1e5 ? 1e7 : 1;
  return geoPosition(lat / scale, lon / scale);
}

const nameIn = (text: string): string =>
  MAC.test(text) ? text.toLowerCase().replaceAll('-', ':') : text.slice(0, MAX_NAME_CHARACTERS);

/** Undefined unless time, number and level are each readable or plainly absent, and one of them is there. */
export function frameOf(cells: readonly string[], layout: Layout, mapping: Mapping): ModemFrame | undefined {
  const { columns } = layout;
  const text = (field: LogField): string => cells[columns[field] ?? -1]?.trim() ?? '';
  const number = (field: LogField): number =>
    columns[field] === undefined ? NaN : (numberIn(text(field)) ?? NaN);
  const isMarker = (field: LogField): boolean => mapping.noValue?.includes(number(field)) === true;
  const level = (field: LogField): number =>
    isMarker(field) ? NaN : number(field) * (mapping.dbPerUnit ?? 1);

  const timeS = secondsIn(
    text('time'),
    mapping.timeUnit ? SECONDS_PER_UNIT[mapping.timeUnit] : layout.secondsPerUnit,
  );
  const [seq, rssi] = [counterIn(text('seq'), layout), numberIn(text('rssi'))];
  if (timeS === undefined || seq === undefined || rssi === undefined) return undefined;
  if ([timeS, seq, rssi].every(Number.isNaN)) return undefined;
  if (!Number.isNaN(seq) && !(Number.isSafeInteger(seq) && seq >= 0)) return undefined;

  const frame = newFrame();
  frame.timeS = timeS;
  frame.seq = seq;
  frame.seqModulus = 2 ** (mapping.counterBits ?? NaN);
  frame.sender = nameIn(text('sender'));
  frame.receiver = nameIn(text('receiver'));
  setAntennas(frame, [level('rssi'), level('rssi2')], [level('noise'), level('noise2')]);
  if (columns.rssi2 === undefined) frame.antennasDbm = undefined;
  frame.snrDb = number('snr');
  frame.rateMbps = number('rate');
  frame.position = positionOf(number('lat'), number('lon'));
  frame.senderPosition = positionOf(number('senderLat'), number('senderLon'));
  if (Number.isFinite(number('x') + number('y'))) frame.pointM = [number('x'), number('y')];
  frame.distanceM = number('distance');
  frame.speedMps = number('speed');
  frame.simulated = flagIn(text('simulated')) === true;
  if (flagIn(text('received')) === false) frame.outcome = 'lost';
  else if (flagIn(text('fcsOk')) === false) frame.outcome = 'corrupt';
  else if (isMarker('rssi') && Number.isNaN(frame.rssiDbm) && Number.isNaN(seq)) frame.outcome = 'silent';
  return frame;
}
