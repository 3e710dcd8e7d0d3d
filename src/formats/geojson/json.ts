import { InputError } from '../../core/input-error.ts';
import { faultAt, formatPath, type Source } from '../scenario/place.ts';
import { offsetOfPath, type KeyPath } from '../scenario/yaml-walk.ts';
import { parseYamlEvents } from '../scenario/yaml.ts';
import { jsonExcess, jsonSyntaxProblem } from '../text/json.ts';
import { replaceInSlices } from '../text/slices.ts';

export interface JsonDocument {
  value: unknown;
  /** The error for the value at `path`. */
  fault(path: KeyPath, reason: string): InputError;
}

function parseAt(source: Source, start: number, text: string): JsonDocument {
  const fault = (path: KeyPath, reason: string): InputError => {
    try {
      // JSON.parse keeps no positions, but JSON is YAML, whose parser does.
      const offset = offsetOfPath(parseYamlEvents({ ...source, text }), text, path);
      return faultAt(source, start + offset, path, reason);
    } catch {
      return new InputError(reason, { file: source.file, key: formatPath(path) });
    }
  };
  try {
    return { value: JSON.parse(text), fault };
  } catch (error) {
    const { offset, reason } = jsonSyntaxProblem(error, text);
    throw faultAt(source, start + offset, [], reason);
  }
}

/** The one JSON value of a text, or one for each line where it is a sequence of objects. */
export function* parseJsonDocuments(source: Source): Generator<JsonDocument, void> {
  // RFC 8142 starts each record with a separator character.
  const text = replaceInSlices(source.text, '\x1e', ' ');
  const excess = jsonExcess(text);
  if (excess) throw faultAt(source, excess.offset, [], excess.reason);
  if (!/^\s*\{[^\n]*\} *\n\s*\{/.test(text)) return yield parseAt(source, 0, text);
  for (const line of text.matchAll(/[^\n]+/g))
    if (line[0].trim() !== '') yield parseAt(source, line.index, line[0]);
}
