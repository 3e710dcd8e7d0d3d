// Lines that name each of their values: JSON objects, and `key=value` pairs.
import type { Mapping } from '../../../core/analysis/reception/mapping.ts';
import { isRecord } from '../../record.ts';
import type { LineReader } from './lines.ts';
import { isLogLayout, type Layout, layoutOf } from './names.ts';
import { frameOf } from './values.ts';

type Pairs = [names: string[], cells: string[]];

const MAX_DEPTH = 6;
const MAX_KEYS = 500;
const PAIR = /(?<![\w.])([a-z_][\w.]{0,40}) ?[=:] ?"?([^\s,;"|]+)/gi;

function flatten(value: unknown, path: string, depth: number, pairs: Pairs): Pairs {
  if (typeof value !== 'object' || value === null) {
    pairs[0].push(path);
    pairs[1].push(String(value));
  } else if (depth < MAX_DEPTH) {
    for (const [key, inner] of Object.entries(value))
      if (pairs[0].length < MAX_KEYS) flatten(inner, path ? `${path}.${key}` : key, depth + 1, pairs);
  }
  return pairs;
}

/** The object may follow a prefix, such as an MQTT topic or a console's prompt. */
export function jsonPairs(line: string): Pairs | undefined {
  const [start, end] = [line.indexOf('{'), line.lastIndexOf('}')];
  if (start < 0 || end < start) return undefined;
  try {
    const value: unknown = JSON.parse(line.slice(start, end + 1));
    return isRecord(value) ? flatten(value, '', 0, [[], []]) : undefined;
  } catch {
    return undefined;
  }
}

export function keyValuePairs(line: string): Pairs | undefined {
  // "RX: seq=1" names seq, not RX.
  const matches = [...line.replace(/\w: (?=\w{1,40}[=:])/g, ' ').matchAll(PAIR)].slice(0, MAX_KEYS);
  const names = matches.map((match) => match[1]);
  // A name that comes twice shows two lines run together.
  return new Set(names).size === names.length ? [names, matches.map((match) => match[2])] : undefined;
}

export function keyedReader(pairsOf: (line: string) => Pairs | undefined, mapping: Mapping): LineReader {
  let last: { key: string; layout: Layout | undefined } | undefined;
  return (line) => {
    const pairs = pairsOf(line);
    if (!pairs) return undefined;
    const key = pairs[0].join();
    if (key !== last?.key) last = { key, layout: layoutOf(pairs[0], mapping) };
    return last.layout && isLogLayout(last.layout) ? frameOf(pairs[1], last.layout, mapping) : undefined;
  };
}
