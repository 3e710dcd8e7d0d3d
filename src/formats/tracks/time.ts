const CLOCK = /^(\d{1,4}):([0-5]\d)(?::([0-5]\d|60)([.,]\d+)?)?(?:\s*([ap])m)?$/i;
const STAMP =
  /^(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})(?:T|,?\s+)([\d:.,]+(?:\s*[ap]m)?)\s*(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

/** h:mm:ss in seconds; the hours may pass 24. */
export function parseClock(text: string): number | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = '0', fraction = '', half] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return 3600 * hour + 60 * Number(minutes) + Number(seconds + fraction.replace(',', '.'));
}

/** The start of a day in Unix time, if there is such a day. */
export function dayS(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : undefined;
}

function zoneS(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}

/** A date and time in Unix time. One such as 01/02/2024, which has two readings, is 'ambiguous'. */
export function parseStamp(text: string): { timeS: number; zoned: boolean } | 'ambiguous' | undefined {
  const match = STAMP.exec(text);
  if (!match) return undefined;
  const [, first, mark, middle, last, clock, zone] = match;
  const [a, b, c] = [first, middle, last].map(Number);
  let startS: number | undefined;
  if (first.length === 4) startS = dayS(a, b, c);
  else if (last.length !== 4) return 'ambiguous';
  else if (mark === '.' || a > 12 || a === b) startS = dayS(c, b, a);
  else if (b > 12) startS = dayS(c, a, b);
  else return 'ambiguous';
  const clockS = parseClock(clock);
  if (startS === undefined || clockS === undefined) return undefined;
  return { timeS: startS + clockS - zoneS(zone ?? ''), zoned: zone !== undefined };
}

/** Unix time in ms, µs or ns is told by its size: in seconds it would be past the year 5000. */
export function secondsOf(count: number): number {
  const size = Math.abs(count);
  return count / (size > 1e17 ? 1e9 : size > 1e14 ? 1e6 : size > 1e11 ? 1e3 : 1);
}

/** Keeps a time of day rising past midnight. */
export function acrossMidnight(): (clockS: number) => number {
  let lastS: number | undefined;
  return (clockS) => {
    const days = lastS === undefined ? 0 : Math.max(0, Math.round((lastS - clockS) / 86_400));
    return (lastS = clockS + 86_400 * days);
  };
}

export const DAYS_WARNING =
  "the times look like a spreadsheet's days but are read as seconds; save them as dates";

/** A spreadsheet counts days from 1900, so a second is a step of 0.00001. */
export function looksLikeDays(rows: readonly { timeS: number }[]): boolean {
  const [first, last] = [rows[0]?.timeS, rows.at(-1)?.timeS ?? NaN];
  return first > 36_526 && last < 73_050 && last > first && (last - first) / rows.length < 1e-4;
}
