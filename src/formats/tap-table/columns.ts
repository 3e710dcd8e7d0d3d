// Tables with named columns, as people save them. Tap tables and path lists are both read through this.
import { InputError } from '../../core/input-error.ts';
import { CsvLines, CsvRow } from '../text/csv.ts';
import { normaliseText } from '../text/decode.ts';
import { quote } from '../text/wording.ts';

const SEPARATORS = [';', '\t', ',', '|'];
/** Empty or a comment. A spreadsheet's error, such as #REF!, is neither. */
const NO_DATA = /^[\s,;|"]*($|#(?![\p{Lu}/\d]*[!?]|N\/?[AV]\b))/u;
const THOUSANDS = /^-?[1-9]\d{0,2},\d{3}$/;
const MAX_TITLE_ROWS = 30;
const HEAD_CHARACTERS = 1 << 14;

/** For each column, its names without case or punctuation, and the factor from each one's unit to ours. */
export type Columns<Key extends string> = Record<Key, Record<string, number>>;

export const withUnits = (names: string[], units: Record<string, number>): Record<string, number> =>
  Object.fromEntries(
    names.flatMap((name) => Object.entries(units).map(([unit, factor]) => [name + unit, factor])),
  );
export const named = (...names: string[]): Record<string, number> => withUnits(names, { '': 1 });

export const DELAY_NS = withUnits(['delay', 'tau', 'excessdelay'], { ns: 1, us: 1e3, ms: 1e6, s: 1e9 });
export const DOPPLER_HZ = withUnits(['doppler', 'dopplershift', 'maxdoppler'], { hz: 1, khz: 1e3, '': 1 });
export const POWER_DB = withUnits(['power', 'gain', 'relativepower', 'pathgain'], { db: 1 });
export const TIME_S = withUnits(['time', 't'], { s: 1, ms: 1e-3, us: 1e-6 });

export const plainWord = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('μ', 'u')
    .replace(/[^a-z0-9]/g, '');

interface Header {
  line: number;
  separator: string;
  names: string[];
}

/** The first row near the top that has a column of delays. */
export function findHeader(text: string): Header | undefined {
  const lines = normaliseText(text.slice(0, HEAD_CHARACTERS)).split('\n', MAX_TITLE_ROWS);
  const row = new CsvRow();
  for (const [i, line] of lines.entries()) {
    for (const separator of SEPARATORS) {
      row.split(line, separator);
      const names = Array.from({ length: row.length }, (_, column) => row.text(column));
      const isDelay = (name: string): boolean =>
        !/[:{]/.test(name) && (plainWord(name) === 'delay' || Object.hasOwn(DELAY_NS, plainWord(name)));
      if (names.length > 1 && names.some(isDelay)) return { line: i + 1, separator, names };
    }
  }
  return undefined;
}

export class Table<Key extends string> {
  /** The headings that mean nothing here. */
  readonly unknown: string[] = [];
  private readonly header: Header;
  private readonly places = new Map<Key, { column: number; factor: number }>();
  private readonly row = new CsvRow();
  private readonly lines: CsvLines;

  constructor(
    private readonly source: string,
    private readonly file: string,
    columns: Columns<Key>,
  ) {
    const header = findHeader(source);
    if (!header)
      throw new InputError('no heading with a column of delays, such as delay_ns, is found', { file });
    this.header = header;
    this.lines = new CsvLines(file);
    for (const [column, name] of header.names.entries()) {
      const key = (Object.keys(columns) as Key[]).find((one) => Object.hasOwn(columns[one], plainWord(name)));
      if (key && this.places.has(key)) throw this.headerFault(`${quote(name)} repeats an earlier column`);
      if (key) this.places.set(key, { column, factor: columns[key][plainWord(name)] });
      else if (name.trim()) this.unknown.push(name);
    }
  }

  has(key: Key): boolean {
    return this.places.has(key);
  }

  headerFault(reason: string): InputError {
    return new InputError(reason, { file: this.file, line: this.header.line });
  }

  /** For the row that is being visited. */
  fault(reason: string, key?: Key): InputError {
    const name = key && this.header.names[this.places.get(key)?.column ?? -1];
    return new InputError(reason, { file: this.file, line: this.lines.line, key: name && quote(name) });
  }

  /** Visits each row under the heading, but for empty ones, comments and repeats of the heading. */
  forEachRow(visit: () => void): void {
    const { row, lines, header } = this;
    lines.push(`${normaliseText(this.source)}\n`, (line) => {
      if (lines.line <= header.line || NO_DATA.test(line)) return;
      row.split(line, header.separator);
      if (header.names.every((name, column) => row.text(column) === name)) return;
      for (let column = header.names.length; column < row.length; column++) {
        if (!row.isBlank(column))
          throw this.fault('the row has more cells than the heading; is a decimal comma unquoted?');
      }
      visit();
    });
    if (lines.rest.trim()) throw this.fault('a quote is left open');
  }

  text(key: Key): string {
    return this.row
      .text(this.places.get(key)?.column ?? -1)
      .trim()
      .normalize();
  }

  /** In our unit. Undefined for an empty cell, or without the column. */
  optional(key: Key): number | undefined {
    const place = this.places.get(key);
    if (!place || this.row.isBlank(place.column)) return undefined;
    const value = this.row.number(place.column);
    if (Number.isNaN(value)) throw this.fault(`${quote(this.text(key))} is not a number`, key);
    if (this.header.separator === ',' && THOUSANDS.test(this.text(key))) {
      throw this.fault(
        `${quote(this.text(key))} is ambiguous; use a decimal point, and no thousands separator`,
        key,
      );
    }
    return place.factor === 1 ? value : Number((value * place.factor).toPrecision(15));
  }

  required(key: Key): number {
    const value = this.optional(key);
    if (value === undefined) throw this.fault('the cell is empty', key);
    return value;
  }
}
