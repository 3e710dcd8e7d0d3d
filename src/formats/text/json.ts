import type { z } from 'zod';
import { InputError } from '../../core/input-error.ts';
import { positionAt } from './position.ts';
import { countOf, oneLine } from './wording.ts';

const MAX_DEPTH = 64;
export const MAX_JSON_VALUES = 20_000_000;
/** For a value that goes to a schema, which takes time and memory for each item that breaks it. */
const MAX_CHECKED_VALUES = 1_000_000;
const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'"\\,[]{}'].map(
  (mark) => mark.charCodeAt(0),
);

export interface JsonProblem {
  offset: number;
  reason: string;
}

/** Where a text passes the limits. Asked before JSON.parse, which ends the process when its memory runs out. */
export function jsonExcess(text: string, maxValues = MAX_JSON_VALUES): JsonProblem | undefined {
  let [depth, values] = [0, 0];
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code === QUOTE) {
      while (++offset < text.length && text.charCodeAt(offset) !== QUOTE)
        if (text.charCodeAt(offset) === BACKSLASH) offset++;
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === COMMA || code === OPEN_LIST || code === OPEN_OBJECT) {
      if (code !== COMMA && ++depth > MAX_DEPTH)
        return { offset, reason: `values are nested more than ${MAX_DEPTH} deep` };
      if (++values > maxValues)
        return { offset, reason: `the JSON holds more than the limit of ${countOf(maxValues, 'value')}` };
    }
  }
  return undefined;
}

/** Where JSON.parse stopped. Its messages give either an offset or an excerpt. */
function stoppedAt(message: string, text: string): number {
  const position = /at position (\d+)/.exec(message);
  if (position) return Number(position[1]);
  const excerpt = /^Unexpected token .*?, (\.\.\.)?"(.*)"(\.\.\.)? is not valid JSON$/s.exec(message);
  return excerpt ? text.indexOf(excerpt[2]) + (excerpt[1] ? 10 : 0) : text.length;
}

/** What JSON.parse threw, in plain words. */
export function jsonSyntaxProblem(error: unknown, text: string): JsonProblem {
  const offset = stoppedAt((error as Error).message, text);
  const reason =
    offset >= text.trimEnd().length
      ? 'the JSON ends early; is the file cut short?'
      : 'this is not valid JSON; look for a stray or missing comma, quote or bracket, or a comment';
  return { offset, reason };
}

/** The one value of a JSON text, within the limits. */
export function parseJson(text: string, file: string, maxValues = MAX_CHECKED_VALUES): unknown {
  let problem = jsonExcess(text, maxValues);
  try {
    if (!problem) return JSON.parse(text);
  } catch (error) {
    problem = jsonSyntaxProblem(error, text);
  }
  throw new InputError(problem.reason, { file, ...positionAt(text, problem.offset) });
}

/** What a schema makes of a JSON value, or an error that names the first key at fault. */
export function checkJson<Value>(root: unknown, schema: z.ZodType<Value>, file: string): Value {
  const result = schema.safeParse(root, {
    error: ({ input }) => (input === undefined ? 'is missing' : undefined),
  });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(oneLine(message), { file, key: oneLine(path.join('.')) });
}
