import { InputError } from '../../core/input-error.ts';
import { CsvLines, CsvRow } from '../text/csv.ts';
import { countOf, quote } from '../text/wording.ts';
import { emptyRow, FRAME_COLUMNS, type FrameRow } from './frame-row.ts';

type Field = keyof FrameRow;

interface Header {
  separator: string;
  names: string[];
  columns: Record<Field, number>;
}

const SEPARATORS = [',', ';', '\t', '|'];
const REQUIRED: Field[] = ['timeS', 'seq', 'received', 'rssiDbm'];
/** Room for a title above the header. */
const MAX_HEADER_LINE = 20;
/** Whoever takes the rows keeps totals for each link. */
const MAX_LINKS = 1000;
/** Beyond any counter or time, and small enough for sums to stay finite. */
const MAX_VALUE = 1e16;
const NOTHING = /^(|-|nan|n\/?a|null|none)$/i;

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

function headerIn(line: string): Header | undefined {
  for (const separator of SEPARATORS) {
    const row = new CsvRow().split(line, separator);
    const names = Array.from({ length: row.length }, (_, i) => plain(row.text(i)));
    const places = Object.entries(FRAME_COLUMNS).map(([field, name]) => [field, names.indexOf(plain(name))]);
    const columns = Object.fromEntries(places) as Record<Field, number>;
    if (REQUIRED.every((field) => columns[field] >= 0)) return { separator, names, columns };
  }
  return undefined;
}

export const isFramesCsv = (text: string): boolean =>
  text.slice(0, 8192).split('\n', MAX_HEADER_LINE).some(headerIn);

/** Reads `frames.csv` in pieces, as written or as a spreadsheet saves it. The row passed on is reused. */
export class FramesCsvReader {
  private readonly lines: CsvLines;
  private readonly cells = new CsvRow();
  private readonly row = emptyRow();
  private readonly links = new Set<string>();
  private header: Header | undefined;

  constructor(
    private readonly file: string,
    private readonly onRow: (row: FrameRow) => void,
  ) {
    this.lines = new CsvLines(file);
  }

  push(text: string): void {
    this.lines.push(text, (line) => this.readLine(line));
  }

  /** Returns the warnings. A last row that a kill has cut short is left out. */
  end(): string[] {
    const { header, lines, cells, file } = this;
    const isCut =
      header && cells.split(lines.rest, header.separator).isBlank(header.names.findLastIndex(Boolean));
    if (isCut && /\w/.test(lines.rest))
      return [`${file}:${lines.line}: the last row is cut short and left out`];
    if (!isCut) this.readLine(lines.rest);
    if (!this.header) throw this.noHeader();
    return [];
  }

  private noHeader(): InputError {
    const names = REQUIRED.map((field) => FRAME_COLUMNS[field]).join(', ');
    return new InputError(`there is no header row with the columns ${names}`, { file: this.file });
  }

  private readLine(line: string): void {
    if (!this.header) {
      if (this.lines.line > MAX_HEADER_LINE) throw this.noHeader();
      this.header = headerIn(line);
      return;
    }
    const { row, cells } = this;
    const { separator, columns } = this.header;
    row.timeS = cells.split(line, separator).number(columns.timeS);
    if (!(Math.abs(row.timeS) <= MAX_VALUE)) {
      // A spreadsheet's error, such as #N/A, begins like a comment.
      const isComment = /^[\s"]*#/.test(line) && Number.isNaN(cells.number(columns.seq));
      if (isComment || /^[\s,;|"]*$/.test(line) || headerIn(line)) return;
      throw this.fault(columns.timeS, Number.isNaN(row.timeS) ? 'a number' : 'a time');
    }
    const link = cells.text(columns.link);
    if ((link !== row.link || this.links.size === 0) && this.links.add(link).size > MAX_LINKS)
      throw this.fault(columns.link, `within the limit of ${countOf(MAX_LINKS, 'link')}`);
    row.link = link;
    row.seq = this.number(columns.seq);
    row.received = this.flag(columns.received);
    row.rssiDbm = this.number(columns.rssiDbm);
    row.channelGainDb = this.number(columns.channelGainDb);
    row.distanceM = this.number(columns.distanceM);
    row.snrDb = this.number(columns.snrDb);
    row.meanGainDb = this.number(columns.meanGainDb);
    row.sight = cells.text(columns.sight);
    row.activePaths = this.number(columns.activePaths);
    row.elapsedS = this.number(columns.elapsedS);
    row.bypass = this.flag(columns.bypass);
    row.simulated = this.flag(columns.simulated);
    this.onRow(row);
  }

  private number(column: number): number {
    const value = this.cells.number(column);
    if (Number.isNaN(value) && !NOTHING.test(this.cells.text(column))) throw this.fault(column, 'a number');
    if (Math.abs(value) > MAX_VALUE) throw this.fault(column, `within ±${MAX_VALUE.toExponential()}`);
    return value;
  }

  private flag(column: number): boolean {
    const value = column < 0 ? 0 : this.cells.number(column);
    if (value === 0 || value === 1) return value === 1;
    const word = this.cells.text(column).toLowerCase();
    if (word !== 'true' && word !== 'false') throw this.fault(column, '0 or 1');
    return word === 'true';
  }

  private fault(column: number, wanted: string): InputError {
    const key = Object.values(FRAME_COLUMNS).find((name) => plain(name) === this.header?.names[column]);
    const place = { file: this.file, line: this.lines.line, key };
    return new InputError(`${quote(this.cells.text(column))} is not ${wanted}`, place);
  }
}
