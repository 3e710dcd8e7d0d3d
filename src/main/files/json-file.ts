import { readFileSync, statSync } from 'node:fs';
import type { z } from 'zod';
import { InputError } from '../../core/input-error.ts';
import { isRecord } from '../../formats/record.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { checkJson, parseJson } from '../../formats/text/json.ts';
import { readUserFile } from './read.ts';

/** A kind of file that Fadebench stores, and that users may edit. */
export interface JsonFileKind<Value> {
  schema: z.ZodType<Value>;
  version: number;
  maxBytes: number;
  maxValues?: number;
  /** What to do about one that is not JSON. */
  advice?: string;
}

function parseJsonFile<Value>(bytes: Uint8Array, file: string, kind: JsonFileKind<Value>): Value {
  const { schema, version, maxValues, advice } = kind;
  const { text } = decodeText(bytes, file);
  let root: unknown;
  try {
    root = parseJson(text, file, maxValues);
  } catch (error) {
    const { reason, place } = error as InputError;
    throw advice ? new InputError(`${reason} (${advice})`, place) : error;
  }
  if (isRecord(root) && typeof root.version === 'number' && root.version > version)
    throw new InputError(`this file has version ${root.version}; update Fadebench to use it`, { file });
  return checkJson(root, schema, file);
}

export const readJsonFile = async <Value>(file: string, kind: JsonFileKind<Value>): Promise<Value> =>
  parseJsonFile(await readUserFile(file, kind.maxBytes), file, kind);

/** For a constructor, which cannot wait. */
export function readJsonFileNow<Value>(file: string, kind: JsonFileKind<Value>): Value {
  const status = statSync(file);
  if (!status.isFile() || status.size > kind.maxBytes)
    throw new InputError(`this is no plain file of at most ${kind.maxBytes} bytes`, { file });
  return parseJsonFile(readFileSync(file), file, kind);
}
