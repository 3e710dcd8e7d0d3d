import type { z } from 'zod';
import { readJsonFile } from '../files/json-file.ts';
import { kindOfPath } from '../files/read.ts';
import { writeFileAtomically } from '../files/write.ts';

const MAX_BYTES = 32 * 2 ** 20;
export const STORED_VERSION = 1;

/** Undefined if there is no such file. */
export async function readStored<Value>(file: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
  if (kindOfPath(file) === 'nothing') return undefined;
  return readJsonFile(file, {
    schema,
    version: STORED_VERSION,
    maxBytes: MAX_BYTES,
    advice: 'mend or remove the file',
  });
}

export const writeStored = (file: string, value: object): Promise<void> =>
  writeFileAtomically(file, `${JSON.stringify(value, null, 2)}\n`);

/** Runs work in the order in which it was given, one piece at a time. */
export function oneAtATime(): <Result>(work: () => Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work, work);
    last = result;
    return result;
  };
}
