import { InputError } from '../../core/input-error.ts';
import { parseDecimal } from './number.ts';

export const MAX_ROW_CHARACTERS = 1 << 16;
const FORMULA = /^'*[=+\-@\t\r]/;
const QUOTED_CELL = /(^|[,;\t|])[^\S\t]*"/;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));

/** A user's text as a cell that a spreadsheet shows and never evaluates. */
export function textCell(text: string): string {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row at a time. Cells are read in place, since a working day's record has tens of millions. */
export class CsvRow {
  length = 0;
  private source = '';
  private quoted = false;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  split(line: string, separator: string): this {
    this.quoted = line.includes('"');
    this.length = 0;
    if (this.quoted) return this.splitQuoted(line, separator);
    this.source = line;
    const code = separator.charCodeAt(0);
    let start = 0;
    for (let i = 0; i < line.length; i++) {
      if (line.charCodeAt(i) !== code) continue;
      this.add(start, i);
      start = i + 1;
    }
    this.add(start, line.length);
    return this;
  }

  isBlank(column: number): boolean {
    return this.raw(column).trim() === '';
  }

  /** Empty where the row has no such column. */
  text(column: number): string {
    const text = this.quoted ? this.raw(column) : this.raw(column).trim();
    return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
  }

  /** NaN unless the cell is a number, with a decimal point or comma. */
  number(column: number): number {
    if (column < 0 || column >= this.length) return NaN;
    const { source } = this;
    const end = this.ends[column];
    const negative = source.charCodeAt(this.starts[column]) === 45;
    const start = this.starts[column] + (negative ? 1 : 0);
    let digits = 0;
    let point = -1;
    let i = start;
    for (; i < end; i++) {
      const digit = source.charCodeAt(i) - 48;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (digit === -2 && point < 0 && i > start) point = i;
      else break;
    }
    if (i === end && end > start && end - start < POWERS_OF_TEN.length) {
      return (negative ? -digits : digits) / POWERS_OF_TEN[point < 0 ? 0 : end - point - 1];
    }
    return parseDecimal(this.raw(column).replace(',', '.').replace('−', '-')) ?? NaN;
  }

  private raw(column: number): string {
    return column >= 0 && column < this.length
      ? this.source.slice(this.starts[column], this.ends[column])
      : '';
  }

  private add(start: number, end: number): void {
    this.starts[this.length] = start;
    this.ends[this.length++] = end;
  }

  private splitQuoted(line: string, separator: string): this {
    const cell = new RegExp(` *(?:"((?:[^"]|"")*)" *|([^${separator}]*))([${separator}]|$)`, 'y');
    this.source = '';
    for (let match; (match = cell.exec(line));) {
      const start = this.source.length;
      this.source += match[1]?.replaceAll('""', '"') ?? match[2].trim();
      this.add(start, this.source.length);
      if (!match[3]) break;
    }
    return this;
  }
}

const hasOddQuotes = (text: string): boolean => text.includes('"') && text.split('"').length % 2 === 0;

/** Cuts text that comes in pieces into rows. A line break inside quotes stays in its row. */
export class CsvLines {
  /** What follows the last whole row. */
  rest = '';
  line = 1;

  constructor(private readonly file: string) {}

  push(piece: string, onRow: (row: string) => void): void {
    const text = this.rest + piece;
    let start = 0;
    let breaks = 1;
    let searchedTo = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) {
      this.checkLength(end - start);
      const row = text.slice(start, text.charCodeAt(end - 1) === 13 ? end - 1 : end);
      // Only the new line is searched, so that a row of many lines takes linear time.
      const turns = hasOddQuotes(breaks === 1 ? row : text.slice(searchedTo, end));
      searchedTo = end;
      if (breaks === 1 ? turns && QUOTED_CELL.test(row) : !turns) {
        breaks++;
        continue;
      }
      onRow(row);
      this.line += breaks;
      breaks = 1;
      start = end + 1;
    }
    this.rest = text.slice(start);
    this.checkLength(this.rest.length);
  }

  private checkLength(characters: number): void {
    if (characters <= MAX_ROW_CHARACTERS) return;
    const reason = `the row is longer than ${MAX_ROW_CHARACTERS} characters; is a quote left open?`;
    throw new InputError(reason, { file: this.file, line: this.line });
  }
}
