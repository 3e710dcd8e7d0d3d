// Printing a parsed document would lay out every line anew. So only the text of what differs is replaced.
import { isCollection, isMap, isPair, isScalar, isSeq, visit } from 'yaml';
import type { CST, Pair, ParsedNode, YAMLMap, YAMLSeq } from 'yaml';
import { InputError } from '../../core/input-error.ts';
import { isRecord } from '../record.ts';
import { alignItems } from './align.ts';
import { isSameValue, readDocument } from './document.ts';
import { parseWithTokens, skim } from './skim.ts';
import { type Span, TextEdits } from './text-edits.ts';

type Entry = Pair<ParsedNode, ParsedNode | null>;
type Values = Record<string, unknown>;

/** An entry to be written after the old one at index `after`, or first for −1. */
interface Addition {
  after: number;
  key?: string;
  value: unknown;
}

/** A changed anchor changes its aliases, which the next pass writes out. */
const MAX_PASSES = 4;
/** New settings go above these, which can run to thousands of lines. */
const LONG_KEYS = ['scene', 'links'];

const keyOf = ({ key }: Entry): string => String(isScalar(key) ? key.value : key);
const isBlock = (node: unknown): node is YAMLMap.Parsed | YAMLSeq.Parsed => isCollection(node) && !node.flow;

/** Without the comments and blank lines that follow it. */
function spanOf(node: ParsedNode | Entry, text: string): Span {
  if (isPair(node)) return { start: node.key.range[0], end: spanOf(node.value ?? node.key, text).end };
  let [start, end] = node.range;
  if (isBlock(node)) return { start, end: spanOf(node.items[node.items.length - 1], text).end };
  while (end > start && /\s/.test(text[end - 1])) end--;
  if (node.anchor) start = text.lastIndexOf(`&${node.anchor}`, start);
  return { start, end };
}

function replaceValue(edits: TextEdits, node: ParsedNode, value: unknown, entry?: Entry): void {
  const span = { start: node.range[0], end: spanOf(node, edits.text).end };
  const written = edits.inline(value);
  const colonEnd = entry ? edits.text.indexOf(':', entry.key.range[1]) + 1 : span.start;
  if (entry && isBlock(node) && !node.anchor) {
    edits.insert(colonEnd, ` ${written}`);
    edits.removeLines(span);
  } else if (entry && isBlock(node)) edits.replace(span, `  ${written}`);
  else {
    const headerComment = /^[|>]\S*( +#.*)/.exec(edits.text.slice(span.start, span.end))?.[1] ?? '';
    edits.replace(span, written + headerComment);
  }
}

function changeEntries(
  edits: TextEdits,
  flow: boolean,
  spans: Span[],
  kept: Set<number>,
  added: Addition[],
): void {
  const first = spans.find((_, i) => kept.has(i)) ?? spans[0];
  for (const { after, key, value } of added) {
    const neighbour = spans[after];
    if (flow) {
      const written = key === undefined ? edits.inline(value) : edits.inlinePair(key, value);
      if (neighbour) edits.insert(neighbour.end, edits.separatorLike(neighbour.start) + written);
      else edits.insert(first.start, written + edits.separatorLike(first.start));
    } else {
      const lines = key === undefined ? edits.itemLines(value) : edits.pairLines(key, value);
      if (neighbour) edits.addLinesBelow(neighbour.end, neighbour.start, lines);
      else edits.addLinesBefore(first.start, lines);
    }
  }
  spans.forEach((span, i) => kept.has(i) || (flow ? edits.removeEntry(span) : edits.removeLines(span)));
  if (!flow || kept.has(spans.length - 1)) return;
  const lastComma = edits.commaAfter(spans[spans.findLastIndex((_, i) => kept.has(i))].end);
  if (lastComma) edits.replace(lastComma, '');
}

/** False if the mapping must be written anew. */
function patchMapping(edits: TextEdits, node: YAMLMap.Parsed, before: Values, after: Values): boolean {
  const keys = node.items.map(keyOf);
  const kept = new Set(keys.flatMap((key, i) => (key === '<<' || Object.hasOwn(after, key) ? [i] : [])));
  const losesMergedKey = Object.keys(before).some((key) => !keys.includes(key) && !Object.hasOwn(after, key));
  if (losesMergedKey || (kept.size === 0 && (node.flow || Object.keys(after).length === 0))) return false;

  for (const i of kept) {
    const entry = node.items[i];
    if (entry.value && keys[i] !== '<<')
      patchNode(edits, entry.value, before[keys[i]], after[keys[i]], entry);
  }
  const firstLong = keys.findIndex((key) => LONG_KEYS.includes(key));
  const last = node.flow ? Math.max(...kept) : keys.length - 1;
  const added = Object.entries(after)
    .filter(([key, value]) => !keys.includes(key) && !isSameValue(before[key], value))
    .map(([key, value]) => {
      const goesAbove = kept.has(firstLong - 1) && !LONG_KEYS.includes(key);
      return { after: goesAbove ? firstLong - 1 : last, key, value };
    });
  const spans = node.items.map((entry) => spanOf(entry, edits.text));
  changeEntries(edits, Boolean(node.flow), spans, kept, added);
  return true;
}

/** False if the list must be written anew. */
function patchList(edits: TextEdits, node: YAMLSeq.Parsed, before: unknown[], after: unknown[]): boolean {
  if (node.items.length < before.length) {
    edits.unparsed.add(node.range[0]);
    return true;
  }
  const matches = alignItems(before, after);
  if (matches.length === 0) return false;
  const oldIndexes = new Map(matches.map(([i, j]) => [j, i]));
  const added: Addition[] = [];
  let previous = -1;
  after.forEach((value, j) => {
    const i = oldIndexes.get(j);
    if (i === undefined) added.push({ after: previous, value });
    else patchNode(edits, node.items[i], before[(previous = i)], value);
  });
  const dashes = node.flow
    ? []
    : (node.srcToken as CST.BlockSequence).items.flatMap(({ start }) =>
        start.filter(({ type }) => type === 'seq-item-ind'),
      );
  const spans = node.items.map((item, i) => {
    const { start, end } = spanOf(item, edits.text);
    return { start: dashes.at(i)?.offset ?? start, end };
  });
  changeEntries(edits, Boolean(node.flow), spans, new Set(oldIndexes.values()), added);
  return true;
}

function patchNode(edits: TextEdits, node: ParsedNode, before: unknown, after: unknown, entry?: Entry): void {
  if (isSameValue(before, after)) return;
  if (isMap(node) && isRecord(before) && isRecord(after) && patchMapping(edits, node, before, after)) return;
  if (isSeq(node) && Array.isArray(before) && Array.isArray(after) && patchList(edits, node, before, after))
    return;
  replaceValue(edits, node, after, entry);
}

/** A first look finds the lists of numbers that change, so that only those need to be parsed. */
function patchOnce(text: string, found: unknown, wanted: Values): string {
  const patchWith = (lists: Set<number>): TextEdits => {
    const edits = new TextEdits(text);
    const { contents } = skim(text, lists);
    if (contents) patchNode(edits, contents, found, wanted);
    return edits;
  };
  const first = patchWith(new Set());
  return (first.unparsed.size > 0 ? patchWith(first.unparsed) : first).apply();
}

function withoutAliases(text: string): string {
  const document = parseWithTokens(text);
  const edits = new TextEdits(text);
  visit(document, {
    Alias: (_, alias) => {
      const value: unknown = alias.toJS(document, { maxAliasCount: -1 });
      replaceValue(edits, alias as ParsedNode, value);
    },
  });
  return edits.apply();
}

/** Undefined unless the reader finds exactly `wanted` in the result. */
function patchUntilSame(original: string, wanted: Values): string | undefined {
  let text = original;
  try {
    for (let pass = 0; pass <= MAX_PASSES; pass++) {
      const found = readDocument(text, '');
      if (isSameValue(found, wanted)) return text;
      text = patchOnce(text, found, wanted);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return undefined;
}

/**
 * A YAML or JSON text changed so that it holds `wanted`; lines whose values are the same stay as they are.
 * Undefined if that cannot be done, as with a text that is not YAML.
 */
export function patchScenarioText(original: string, wanted: Values): string | undefined {
  const mark = original.startsWith('\ufeff') ? '\ufeff' : '';
  const text = original.slice(mark.length);
  let patched = patchUntilSame(text, wanted);
  if (patched === undefined && text.includes('*') && isReadable(text))
    patched = patchUntilSame(withoutAliases(text), wanted);
  return patched === undefined ? undefined : mark + patched;
}

/** The reader also bounds what aliases expand to. */
function isReadable(text: string): boolean {
  try {
    return isRecord(readDocument(text, ''));
  } catch {
    return false;
  }
}
