import type { z } from 'zod';
import { InputError } from '../../core/input-error.ts';
import { isRecord } from '../../formats/record.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { kindOfPath, readUserFile } from '../files/read.ts';
import { writeFileAtomically } from '../files/write.ts';

const MAX_BYTES = 32 * 2 ** 20;
export const STORED_VERSION = 1;

/** Undefined if there is no such file. */
export async function readStored<Value>(file: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
  if (kindOfPath(file) === 'nothing') return undefined;
  const { text } = decodeText(await readUserFile(file, MAX_BYTES), file);
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message.replace(/\p{Cc}/gu, ' ');
    throw new InputError(`the JSON is damaged (${cause}); mend or remove the file`, { file });
  }
  if (isRecord(root) && typeof root.version === 'number' && root.version > STORED_VERSION) {
    throw new InputError(`this file has version ${root.version}; update Fadebench to use it`, { file });
  }
  const result = schema.safeParse(root);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(message, { file, key: path.join('.') });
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
