import { distance } from 'fastest-levenshtein';

const MAX_QUOTED_LENGTH = 60;

/** A user's text for a message: short, on one line, and with no control characters for a terminal to obey. */
export function quote(text: string): string {
  const short = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  const escape = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return JSON.stringify(short).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u00a0]/gu, escape);
}

/** A library's message, which may repeat any amount of a user's text. */
export const oneLine = (message: string): string => message.slice(0, 200).replace(/\p{Cc}/gu, '?');

/** "a, b, c", or "a, b and 7 more". */
export function listOf(items: readonly string[], most = 12): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

export const countOf = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

/** The candidate that `word` is most likely a slip for, if any is close. */
export function closestWord(word: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
  const sorted = (text: string): string => [...text].sort().join('');
  const typed = plain(word.slice(0, 200));
  let best: string | undefined;
  let bestEdits = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const known = plain(candidate);
    let edits = distance(typed, known);
    // Two swapped letters are one slip.
    if (edits === 2 && sorted(typed) === sorted(known)) edits = 1;
    if (edits < bestEdits && edits < known.length) [best, bestEdits] = [candidate, edits];
  }
  return best;
}
