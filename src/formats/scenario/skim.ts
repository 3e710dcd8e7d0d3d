// Two YAML libraries: js-yaml reads large files many times faster, but only yaml keeps the comments and layout that
// an edit must leave alone. So this one is loaded for edits only.
import { type Document, parseDocument } from 'yaml';

const POINT = String.raw`\[[-+\d\s.,e]*\]`;
const POINTS = new RegExp(String.raw`\[(?:\s*${POINT},?)+\s*\]|${POINT}`, 'g');

export const parseWithTokens = (text: string): Document.Parsed =>
  parseDocument(text, { keepSourceTokens: true, uniqueKeys: false, prettyErrors: false });

/**
 * The document with its lists of numbers left empty, but for those that start at an offset in `wanted`. They are
 * most of a city's text and of the parser's time. Every node keeps its place in the text.
 */
export function skim(text: string, wanted: Set<number>): Document.Parsed {
  return parseWithTokens(
    text.replace(POINTS, (list, offset: number) =>
      wanted.has(offset) ? list : `[${list.slice(1, -1).replace(/\S/g, ' ')}]`,
    ),
  );
}
