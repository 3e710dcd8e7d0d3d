// FADEBENCH_MUTATIONS=100 runs a hundred times the rounds; FADEBENCH_MUTATION_SEED gives other ones.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/input-error.ts';
import { Random } from '../../src/core/math/random.ts';
import { packagePath } from '../../src/main/files/package-root.ts';
import { BINARY_PARSERS } from './binary-parsers.ts';
import { BINARY, mutant, TEXT } from './mutate.ts';
import { STORED_PARSERS } from './stored-parsers.ts';
import { TEXT_PARSERS } from './text-parsers.ts';

/**
 * `read(bytes, random)` is given mutants of `samples`, and may assert more itself. `folders` are those of
 * src/formats that it reaches. A `live` one never throws. `unknown` matches the keys where NaN means "not known".
 */
const PARSERS = { ...TEXT_PARSERS, ...BINARY_PARSERS, ...STORED_PARSERS };
const ONLY_WRITTEN = ['junit', 'mat', 'npy'];
const FACTOR = Number(process.env.FADEBENCH_MUTATIONS ?? 1);
const SEED = Number(process.env.FADEBENCH_MUTATION_SEED ?? 1);

/** Values and characters in a result. Throws at a number that is not finite. */
function sizeOf(value, unknown, key = '') {
  if (typeof value === 'string') return value.length;
  if (typeof value === 'number' && !Number.isFinite(value) && !(Number.isNaN(value) && unknown?.test(key)))
    throw new Error(`${key} is ${value}`);
  if (typeof value !== 'object' || value === null) return 1;
  const entries = Symbol.iterator in value ? Array.from(value, (item) => [key, item]) : Object.entries(value);
  return entries.reduce((sum, [name, item]) => sum + sizeOf(item, unknown, name), 1);
}

/** Resolves to whether the bytes were accepted, and rejects where the parser breaks a rule. */
async function judge({ read, live, unknown }, bytes, random) {
  try {
    const size = sizeOf(await read(bytes, random), unknown);
    if (size > 4096 + 40 * bytes.length) throw new Error('the result is out of proportion to the input');
    return true;
  } catch (error) {
    if (live || !(error instanceof InputError)) throw error;
    const { message, place } = error;
    const isClear = (place.file ?? place.key) && message.length < 1000 && !/\p{Cc}/u.test(message);
    if (!isClear || /undefined(?! entity)|\[object/.test(message)) throw new Error(`unclear: ${message}`);
    return false;
  }
}

test.each(Object.keys(PARSERS))(
  'mutants of %s give a sound result or one clear error',
  async (name) => {
    const parser = PARSERS[name];
    const samples = parser.samples.map((sample) => Buffer.from(sample));
    const changes = typeof parser.samples[0] === 'string' ? TEXT : BINARY;
    for (const sample of samples)
      expect(sizeOf(await parser.read(sample, new Random(0)), parser.unknown)).toBeGreaterThan(3);
    const faults = new Map();
    let accepted = 0;
    for (let round = 0; round < FACTOR * (parser.rounds ?? 250); round++) {
      const random = new Random(SEED, name, round);
      const bytes = mutant(random, samples, changes);
      try {
        accepted += Number(await judge(parser, bytes, random));
      } catch (error) {
        const kind = error.message.slice(0, 40).replace(/\d+/g, '');
        const shown = changes === TEXT ? JSON.stringify(bytes.toString('latin1')) : bytes.toString('hex');
        if (!faults.has(kind))
          faults.set(kind, `round ${round}: ${error.stack.slice(0, 600)}\n${shown.slice(0, 2000)}`);
      }
    }
    expect([...faults.values()]).toEqual([]);
    expect(accepted).toBeGreaterThan(0);
  },
  FACTOR * 180_000,
);

test('every folder of src/formats has a parser in the table, or is only written', () => {
  const folders = readdirSync(packagePath('src', 'formats'), { withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  );
  const listed = new Set([...ONLY_WRITTEN, ...Object.values(PARSERS).flatMap(({ folders = [] }) => folders)]);
  expect([...listed].sort()).toEqual(folders.map(({ name }) => name).sort());
});

test.each([
  ['another error', () => null.x, /null/],
  ['an error without a place', () => Promise.reject(new InputError('bad')), /unclear/],
  ['an infinite number', () => ({ points: [[1, Infinity]] }), /points is Infinity/],
  ['a huge result', () => new Array(9999).fill(0), /proportion/],
])('the harness notices %s', (_, read, message) =>
  expect(judge({ read }, Buffer.from('x'))).rejects.toThrow(message),
);
