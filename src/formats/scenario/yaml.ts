import {
  COLLECTION_STYLE,
  CORE_SCHEMA,
  EVENT_ID,
  SCALAR_STYLE,
  YAMLException,
  constructFromEvents,
  mergeTag,
  parseEvents,
} from 'js-yaml';
import type { Event } from 'js-yaml';
import { InputError } from '../../core/input-error.ts';
import { countOf, oneLine, quote } from '../text/wording.ts';
import { faultAt, type Source } from './place.ts';
import { type NodeEvent, offsetOf, type Visit, walkValues } from './yaml-walk.ts';

export const MAX_SCENARIO_BYTES = 64 * 2 ** 20;
const MAX_VALUES = 6_000_000;
const MAX_DEPTH = 32;

/** Keys whose value is text even where it looks like a number: `id: 007` is "007". */
const TEXT_KEYS = new Set<string | number>(['id', 'vehicle', 'name', 'description', 'attribution']);
const SCHEMA = CORE_SCHEMA.withTags(mergeTag);

function refuseOversize({ text, file }: Source): void {
  if (text.length > MAX_SCENARIO_BYTES) {
    throw new InputError(`a scenario may be at most ${MAX_SCENARIO_BYTES / 2 ** 20} MB`, { file });
  }
  // Counted before parsing, which takes memory for each value.
  const separators = /[,:[{]|-\s/g;
  let values = 0;
  while (values <= MAX_VALUES && separators.test(text)) values++;
  if (values > MAX_VALUES) {
    throw new InputError(`a scenario may hold at most ${countOf(MAX_VALUES, 'value')}`, { file });
  }
}

function syntaxFault(source: Source, error: unknown): unknown {
  if (!(error instanceof YAMLException)) return error;
  const { text } = source;
  const offset = error.mark?.position ?? 0;
  // Such a space makes the parser fail on a later line, or on this one with an unrelated cause.
  const noBreak = /^ *(?:-|[\w"]+:)?\u00a0/m.exec(text);
  if (noBreak)
    return faultAt(
      source,
      noBreak.index + noBreak[0].length - 1,
      [],
      'this is a no-break space; use a plain one',
    );
  const line = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1)[0];
  let reason = `this is not valid YAML or JSON: ${oneLine(error.reason)}`;
  if (/^ *\t/.test(line) && !/^\s*\{/.test(text)) reason = 'this line is indented with a tab; use spaces';
  else if (line.startsWith('```')) reason = 'this is a Markdown fence; remove the lines with ```';
  else if (/^[ \t]*\/[/*]/m.test(text)) reason += '; comments start with #, not with a slash';
  else if (/maxDepth/.test(error.reason)) reason = `values are nested more than ${MAX_DEPTH} deep`;
  else if (/^\s*</.test(text)) reason = 'this is XML, not a scenario; "fadebench import" makes one from it';
  else if (offset >= text.trimEnd().length)
    reason += '; is a bracket or quote left open, or the file cut short?';
  return faultAt(source, offset, [], reason);
}

export function parseYamlEvents(source: Source): Event[] {
  refuseOversize(source);
  try {
    return parseEvents(source.text, { maxDepth: MAX_DEPTH });
  } catch (error) {
    throw syntaxFault(source, error);
  }
}

function keepAsText({ node, path }: Visit, text: string): void {
  if (node.type !== EVENT_ID.SCALAR || node.style !== SCALAR_STYLE.PLAIN) return;
  if (!TEXT_KEYS.has(path[path.length - 1]) || node.valueStart < 0) return;
  const { value } = SCHEMA.resolveImplicitScalarTag(text.slice(node.valueStart, node.valueEnd));
  if (typeof value === 'number' || typeof value === 'boolean') node.style = SCALAR_STYLE.SINGLE_QUOTED;
}

/** Inside brackets a decimal comma is valid YAML with another meaning: [0, 1,5, 2] is four numbers. */
function refuseDecimalComma({ node, index, path, key }: Visit, events: Event[], source: Source): void {
  const { text } = source;
  const splitsNumber = (offset: number): boolean =>
    text[offset - 1] === ',' && /^\d,\d$/.test(text.slice(offset - 2, offset + 1));
  const advice = 'write decimals with a point, and put a space after a comma between values';
  if (key && splitsNumber(offsetOf(key))) {
    throw faultAt(source, offsetOf(key) - 1, path.slice(0, -1), `this looks like a decimal comma; ${advice}`);
  }
  if (node.type !== EVENT_ID.SEQUENCE || node.style !== COLLECTION_STYLE.FLOW) return;
  let tightAt = -1;
  let spaced = false;
  for (let i = index + 1, item = events[i]; item.type === EVENT_ID.SCALAR; item = events[++i]) {
    if (i === index + 1) continue;
    if (splitsNumber(item.valueStart)) tightAt = item.valueStart - 1;
    else if (text[item.valueStart - 1] === ' ') spaced = true;
  }
  const hasPoint = (): boolean => text.slice(node.start, text.indexOf(']', tightAt)).includes('.');
  if (tightAt >= 0 && spaced && !hasPoint()) {
    throw faultAt(source, tightAt, path, `this looks like a decimal comma; ${advice}`);
  }
}

interface Extent {
  values: number;
  characters: number;
}

const charactersOf = (node: NodeEvent): number =>
  node.type === EVENT_ID.SCALAR ? node.valueEnd - node.valueStart : 0;

/** Checks what the constructed value no longer shows, and marks ids as text. */
function screenEvents(events: Event[], source: Source): void {
  const { text } = source;
  const anchorSizes = new Map<string, Extent>();
  const open: { before: Extent; keys?: Set<string | number> }[] = [];
  let [values, characters] = [0, 0];
  const anchorOf = ({ node }: Visit): string | undefined =>
    node.anchorStart < 0 ? undefined : text.slice(node.anchorStart, node.anchorEnd);

  const enter = (visit: Visit): void => {
    const { node, path, key } = visit;
    refuseDecimalComma(visit, events, source);
    if (key) {
      const name = path[path.length - 1];
      const keys = (open[open.length - 1].keys ??= new Set());
      if (keys.has(name)) throw faultAt(source, offsetOf(key), path, 'is given twice; remove one');
      keys.add(name);
      keepAsText(visit, text);
    }
    open.push({ before: { values, characters } });
    if (key) characters += charactersOf(key);
    const anchor = anchorOf(visit);
    if (node.type === EVENT_ID.ALIAS) {
      const size = anchorSizes.get(anchor ?? '');
      if (size === undefined) {
        throw faultAt(
          source,
          offsetOf(node),
          path,
          `no anchor ${quote(`&${anchor}`)} ends before this alias`,
        );
      }
      values += size.values;
      characters += size.characters;
      if (values > MAX_VALUES) {
        throw faultAt(source, offsetOf(node), path, `aliases expand to over ${countOf(MAX_VALUES, 'value')}`);
      }
      if (characters > MAX_SCENARIO_BYTES)
        throw faultAt(
          source,
          offsetOf(node),
          path,
          `aliases expand to over ${MAX_SCENARIO_BYTES / 2 ** 20} MB`,
        );
    } else {
      values++;
      characters += charactersOf(node);
      if (anchor !== undefined) anchorSizes.delete(anchor);
    }
  };
  const leave = (visit: Visit): void => {
    const { before } = open.pop() as (typeof open)[number];
    const anchor = anchorOf(visit);
    if (anchor !== undefined)
      anchorSizes.set(anchor, { values: values - before.values, characters: characters - before.characters });
  };
  walkValues(events, text, enter, leave);
}

/** The one value that a YAML or JSON text holds. */
export function constructYaml(events: Event[], source: Source): unknown {
  screenEvents(events, source);
  let documents: unknown[];
  try {
    documents = constructFromEvents(events, { source: source.text, schema: SCHEMA });
  } catch (error) {
    throw syntaxFault(source, error);
  }
  const filled = documents.filter((value) => value !== null);
  if (filled.length === 0)
    throw faultAt(source, 0, [], 'the file is empty; a scenario needs version and links');
  if (filled.length > 1) {
    const divider = source.text.search(/\n---/) + 1;
    throw faultAt(source, divider, [], 'the file holds several YAML documents; a scenario is one');
  }
  return filled[0];
}
