import type { Mapping } from '../../../core/analysis/reception/mapping.ts';
import { CsvRow } from '../../text/csv.ts';
import type { LineReader } from './lines.ts';
import { isLogLayout, type Layout, layoutOf } from './names.ts';
import { frameOf } from './values.ts';

const SEPARATORS = ['\t', ';', '|', ',', ' '];
const MAX_HEADER_CHARACTERS = 8192;
const SUMMARY_ROW = /^((grand )?totals?|sum|mean|average):?$/i;
const row = new CsvRow();

export function cellsOf(line: string, separator: string): string[] {
  if (separator === ' ') return line.trim().split(/\s+/);
  row.split(line, separator);
  return Array.from({ length: row.length }, (_, i) => row.text(i));
}

export const separatorIn = (line: string): string => SEPARATORS.find((each) => line.includes(each)) ?? ',';

interface Table {
  separator: string;
  layout: Layout;
  /** The cells that a whole row has. Zero until a table without a header shows it. */
  width: number;
}

export function headerIn(line: string, mapping: Mapping): Table | undefined {
  if (line.length > MAX_HEADER_CHARACTERS) return undefined;
  let best: Table | undefined;
  const known = (layout: Layout): number => Object.keys(layout.columns).length;
  // The first stands for all that the line lacks.
  const separators = SEPARATORS.filter((each, i) => i === 0 || line.includes(each));
  for (const separator of mapping.separator ? [mapping.separator] : separators) {
    const names = cellsOf(line.replace(/^\s*#+/, ''), separator);
    if (names.some((name) => /^[-+]?[\d.,]+$|=/.test(name))) continue;
    const layout = layoutOf(names, mapping);
    if (!layout || !isLogLayout(layout) || (best && known(layout) <= known(best.layout))) continue;
    if (Object.values(layout.columns).some((at) => at >= names.length)) continue;
    // A sentence may hold the word "signal"; a header parted by blanks is mostly names that we know.
    if (separator === ' ' && !mapping.separator && 2 * known(layout) <= names.length) continue;
    best = { separator, layout, width: names.findLastIndex(Boolean) + 1 };
  }
  return best;
}

/** Rows under a header, or rows whose columns the mapping gives by number. */
export function columnReader(mapping: Mapping): LineReader {
  const given = Object.values(mapping.columns ?? {}).filter((column) => column !== '');
  const numbered = given.length > 0 && given.every((column) => typeof column === 'number');
  let table: Table | undefined;
  let rows = 0;

  const readRow = (line: string, { separator, layout, width }: Table): ReturnType<LineReader> => {
    const cells = cellsOf(line, separator);
    const { time = 0, seq = 0, rssi = 0, sender = 0 } = layout.columns;
    // Too few cells are a cut line, and too many are two lines run together.
    if (cells.length <= Math.max(time, seq, rssi, sender)) return undefined;
    if (width > 0 && cells.findLastIndex(Boolean) >= width) return undefined;
    return SUMMARY_ROW.test(cells[0]) ? undefined : frameOf(cells, layout, mapping);
  };

  return (line) => {
    const frame = table && readRow(line, table);
    if (frame) return (rows++, frame);
    const header = headerIn(line, mapping);
    // Once rows have come, a stray line with one known word in it does not replace the header.
    if (header && (rows === 0 || Object.keys(header.layout.columns).length > 1)) {
      table = header;
      return 'other';
    }
    if (table || !numbered) return undefined;
    const layout = layoutOf([], mapping) as Layout;
    return readRow(line, { separator: mapping.separator ?? separatorIn(line), layout, width: 0 });
  };
}
