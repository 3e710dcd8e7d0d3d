import { InputError } from '../../core/input-error.ts';
import { faultAt, formatPath, type Source } from '../scenario/place.ts';
import { offsetOfPath, type KeyPath } from '../scenario/yaml-walk.ts';
import { parseYamlEvents } from '../scenario/yaml.ts';

export interface JsonDocument {
  value: unknown;
  /** The error for the value at `path`. */
  fault(path: KeyPath, reason: string): InputError;
}

/** Where JSON.parse stopped. Its messages give either an offset or an excerpt. */
function stoppedAt(message: string, text: string): number {
  const position = /at position (\d+)/.exec(message);
  if (position) return Number(position[1]);
  const excerpt = /^Unexpected token .*?, (\.\.\.)?"(.*)"(\.\.\.)? is not valid JSON$/s.exec(message);
  return excerpt ? text.indexOf(excerpt[2]) + (excerpt[1] ? 10 : 0) : text.length;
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
    const offset = stoppedAt((error as Error).message, text);
    const reason =
      offset >= text.trimEnd().length
        ? 'the JSON ends early; is the file cut short?'
        : 'this is not valid JSON; look for a stray or missing comma, quote or bracket, or a comment';
    throw faultAt(source, start + offset, [], reason);
  }
}

/** The one JSON value of a text, or one for each line where it is a sequence of objects. */
export function parseJsonDocuments(source: Source): JsonDocument[] {
  // RFC 8142 starts each record with a separator character.
  const text = source.text.replaceAll('\x1e', ' ');
  if (!/^\s*\{[^\n]*\} *\n\s*\{/.test(text)) return [parseAt(source, 0, text)];
  const lines = [...text.matchAll(/[^\n]+/g)].filter(([line]) => line.trim() !== '');
  return lines.map((line) => parseAt(source, line.index, line[0]));
}
