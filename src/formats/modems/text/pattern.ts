// Patterns are not regular expressions, so that no pattern can take more than linear time on a line.
import { LOG_FIELDS, type LogField, type Mapping } from '../../../core/analysis/reception/mapping.ts';
import { InputError } from '../../../core/input-error.ts';
import { closestWord, quote } from '../../text/wording.ts';
import type { LineReader } from './lines.ts';
import type { Layout } from './names.ts';
import { frameOf } from './values.ts';

const squeeze = (text: string): string => text.replace(/\s+/g, ' ');

function parsePattern(pattern: string): { literals: string[]; fields: string[]; layout: Layout } {
  const refuse = (reason: string): InputError => new InputError(reason, { key: 'pattern' });
  const parts = squeeze(pattern.trim()).split(/\{(\w+|\*)\}/);
  const literals = parts.filter((_, i) => i % 2 === 0);
  const fields = parts.filter((_, i) => i % 2 === 1);
  const columns: Layout['columns'] = {};
  for (const [i, field] of fields.entries()) {
    if (i > 0 && literals[i] === '')
      throw refuse(`put the text that parts them between {${fields[i - 1]}} and {${field}}`);
    if (field === '*') continue;
    if (!LOG_FIELDS.includes(field as LogField)) {
      const near = closestWord(field, LOG_FIELDS);
      throw refuse(
        `${quote(field)} is no field; ${near ? `did you mean {${near}}?` : `use ${LOG_FIELDS.join(', ')}`}`,
      );
    }
    columns[field as LogField] = i;
  }
  if ((columns.time ?? columns.seq ?? columns.rssi) === undefined)
    throw refuse('it needs {time}, {seq} or {rssi}');
  return { literals, fields, layout: { columns } };
}

/** Throws an InputError for a pattern that cannot work. */
export function patternReader(mapping: Mapping): LineReader {
  const { literals, fields, layout } = parsePattern(mapping.pattern ?? '');
  return (raw) => {
    const line = squeeze(raw.trim());
    // The last start, so that a whole line which follows a cut one is still read.
    let at =
      literals[0].length > 1 && !literals.slice(1).join().includes(literals[0])
        ? line.lastIndexOf(literals[0])
        : line.indexOf(literals[0]);
    if (at < 0) return undefined;
    const cells: string[] = [];
    for (let i = 0; i < fields.length; i++) {
      at += literals[i].length;
      if (line[at] === ' ') at++;
      const end = literals[i + 1] === '' ? `${line} `.indexOf(' ', at) : line.indexOf(literals[i + 1], at);
      if (end < 0) return undefined;
      cells.push(line.slice(at, end));
      at = end;
    }
    return frameOf(cells, layout, mapping);
  };
}
