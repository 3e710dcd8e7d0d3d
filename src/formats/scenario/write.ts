import { dump } from 'js-yaml';
import type { Scenario, ScenarioInput } from '../../core/scenario/schema.ts';
import { isRecord } from '../record.ts';

const LINE_WIDTH = 110;
const INDENT = '  ';

const definedEntries = (record: object): [string, unknown][] =>
  Object.entries(record).filter(([, value]) => value !== undefined);
const isScalar = (value: unknown): boolean => typeof value !== 'object';
const isTuple = (value: unknown): boolean => Array.isArray(value) && value.every(isScalar);

/** One line that is safe inside brackets. The library decides how text is quoted and escaped. */
function formatText(text: string): string {
  return dump([text], { flowLevel: 0, lineWidth: -1, forceQuotes: /\s/.test(text), quoteStyle: 'double' })
    .trim()
    .slice(1, -1);
}

function inline(value: unknown): string {
  if (typeof value === 'string') return formatText(value);
  if (Array.isArray(value)) {
    const items = value.filter((item) => item !== undefined);
    return `[${items.map(inline).join(', ')}]`;
  }
  if (!isRecord(value)) return Object.is(value, -0) ? '-0.0' : String(value);
  const pairs = definedEntries(value).map(([key, item]) => `${key}: ${inline(item)}`);
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

/** A value's text, if it is simple enough to stay on the line of its key. */
function oneLine(value: unknown, indent: string): string | undefined {
  if (isScalar(value) || isTuple(value)) return inline(value);
  if (!isRecord(value) || !Object.values(value).every((item) => isScalar(item) || isTuple(item))) {
    return undefined;
  }
  const text = inline(value);
  return indent.length + text.length <= LINE_WIDTH ? text : undefined;
}

/** A list of points, as many to a line as fit. */
function writePoints(points: unknown[], lead: string, indent: string, lines: string[]): void {
  let line = `${lead} [`;
  points.forEach((point, i) => {
    const text = inline(point) + (i < points.length - 1 ? ',' : ']');
    if (i > 0 && line.length + text.length >= LINE_WIDTH) {
      lines.push(line);
      line = indent + INDENT + text;
    } else line += i > 0 ? ` ${text}` : text;
  });
  lines.push(line);
}

function writeMapping(record: object, firstIndent: string, indent: string, lines: string[]): void {
  definedEntries(record).forEach(([key, value], i) => {
    writeValue(value, `${i === 0 ? firstIndent : indent}${key}:`, indent, lines);
  });
}

/** `lead` is the line so far, a key or a dash, and `indent` is the indentation of that key or dash. */
function writeValue(value: unknown, lead: string, indent: string, lines: string[]): void {
  const text = oneLine(value, `${lead} `);
  const inner = indent + INDENT;
  if (text !== undefined) lines.push(`${lead} ${text}`);
  else if (!Array.isArray(value)) {
    const isItem = lead.endsWith('-');
    if (!isItem) lines.push(lead);
    writeMapping(value as object, isItem ? `${lead} ` : inner, inner, lines);
  } else if (value.every(isTuple) && !lead.endsWith('waypoints:')) writePoints(value, lead, indent, lines);
  else {
    lines.push(lead);
    for (const item of value) writeValue(item, `${inner}-`, inner, lines);
  }
}

/** YAML that `parseScenario` reads back to the same values. `comment` goes on top, as comment lines. */
export function formatScenario(scenario: ScenarioInput | Scenario, comment?: string): string {
  const lines = (comment ? comment.split(/\r\n?|\n/) : []).map((line) =>
    `# ${line.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufeff\ufffe\uffff]/gu, ' ')}`.trimEnd(),
  );
  // The scene goes last, since it can run to thousands of lines.
  const { scene, ...settings } = scenario;
  writeMapping({ ...settings, scene }, '', '', lines);
  return `${lines.join('\n')}\n`;
}
