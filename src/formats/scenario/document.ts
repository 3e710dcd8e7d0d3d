import { isRecord } from '../record.ts';
import { normaliseText } from '../text/decode.ts';
import { constructYaml, parseYamlEvents } from './yaml.ts';

/** The values that a scenario's text holds: unchecked, and without defaults. */
export function readDocument(text: string, file: string): unknown {
  const source = { text: normaliseText(text), file };
  return constructYaml(parseYamlEvents(source), source);
}

/** Equal as JSON values, in any order of keys. */
export function isSameValue(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, i) => isSameValue(item, b[i]));
  if (!isRecord(a) || !isRecord(b)) return a === b;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isSameValue(a[key], b[key]));
}
