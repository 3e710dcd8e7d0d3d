import type { z } from 'zod';
import { readJsonFile } from '../files/json-file.ts';
import { kindOfPath } from '../files/read.ts';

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
