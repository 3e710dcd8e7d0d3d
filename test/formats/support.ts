import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/core/input-error.ts';

/** The message of the InputError that `action` throws. */
export function faultOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('the input was accepted');
}

export function resultOrInputError(action) {
  try {
    expect(action()).toBeDefined();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.place.file).toBeDefined();
    expect(error.message).not.toMatch(/\n|undefined(?! entity)|\[object/);
  }
}

const SCRAPS = [
  ...'<>"\'&*!?:,-[]{}#\n\t\0 0.e',
  '',
  'null',
  '1e999',
  'NaN',
  '__proto__',
  'constructor',
  '[]',
  '{}',
];

/** `text` cut short, or with a few stretches or whole words replaced. */
export function damaged(text) {
  const at = fc.nat(text.length);
  const scrap = fc.constantFrom(...SCRAPS);
  const edits = fc.array(fc.tuple(at, fc.nat(6), scrap), { minLength: 1, maxLength: 3 });
  const words = [...text.matchAll(/[\w.-]+/g)];
  const word = fc.constantFrom(...words);
  const splice = (all, [start, length, insert]) => all.slice(0, start) + insert + all.slice(start + length);
  return fc.oneof(
    at.map((end) => text.slice(0, end)),
    edits.map((list) => list.reduce(splice, text)),
    fc
      .tuple(word, fc.oneof(scrap, word.map(String)))
      .map(([match, insert]) => splice(text, [match.index, match[0].length, insert])),
  );
}
