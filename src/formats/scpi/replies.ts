import { parseDecimal } from '../text/number.ts';

/** A trace of 100,001 points in ASCII fits. */
export const MAX_REPLY_CHARACTERS = 2 ** 21;
/** SCPI writes infinity as 9.9e37, and "no value" as 9.91e37. */
const NO_VALUE = 9.9e37;

/** Gathers lines from pieces as TCP delivers them. */
export class ReplyLines {
  private pending = '';

  push(piece: string): string[] {
    const lines = (this.pending + piece).split('\n');
    this.pending = lines.pop() ?? '';
    if (this.pending.length > MAX_REPLY_CHARACTERS) throw new RangeError('a reply has no end');
    return lines.map((line) => line.trim()).filter(Boolean);
  }
}

export function parseNumber(reply: string): number | undefined {
  const value = parseDecimal(reply);
  return value !== undefined && Math.abs(value) < NO_VALUE ? value : undefined;
}

/** Values between commas, perhaps behind the header of a block: #, a digit n, and n digits. */
export function parseTrace(reply: string): number[] | undefined {
  const header = /^#(\d)/.exec(reply);
  const cells = reply.slice(header ? 2 + Number(header[1]) : 0).replace(/,\s*$/, '');
  const values = cells.split(',').map(parseNumber);
  return values.length > 1 && values.every((value) => value !== undefined) ? values : undefined;
}

/** Whether the error queue's answer is `0,"No error"`, with or without a sign. */
export const isNoError = (reply: string): boolean => /^[+-]?0\s*(,|$)/.test(reply);
