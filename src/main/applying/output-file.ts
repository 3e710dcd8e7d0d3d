import { randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, chmod, mkdir, open, realpath, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorCode, explainFileError } from '../files/file-error.ts';
import { kindOfPath } from '../files/read.ts';
import { move } from '../system/move.ts';

export type Write = (data: ArrayBufferView) => Promise<void>;

/** Undefined if there is nothing at this path yet. */
export async function statusOf(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw explainFileError(error, path);
  }
}

async function fill<Result>(path: string, produce: (write: Write) => Promise<Result>): Promise<Result> {
  const handle = await open(path, 'w');
  try {
    return await produce((data) =>
      handle.writeFile(new Uint8Array(data.buffer, data.byteOffset, data.byteLength)),
    );
  } finally {
    await handle.close();
  }
}

async function replace<Result>(
  path: string,
  existing: Stats | undefined,
  produce: (write: Write) => Promise<Result>,
): Promise<Result> {
  // A rename would replace a symbolic link itself, and would ignore write protection.
  const target = existing ? await realpath(path) : path;
  if (existing) await access(target, constants.W_OK);
  else if (kindOfPath(dirname(path)) === 'nothing') await mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(target), `.fadebench-${randomUUID()}.tmp`);
  try {
    const result = await fill(temporary, produce);
    // FAT drives have no modes to keep.
    if (existing) await chmod(temporary, existing.mode).catch(() => undefined);
    await move(temporary, target);
    return result;
  } finally {
    await rm(temporary, { force: true });
  }
}

/** A file appears whole or keeps its old state. A device or a pipe is written in place. */
export async function writeOutput<Result>(
  path: string,
  produce: (write: Write) => Promise<Result>,
): Promise<Result> {
  const existing = await statusOf(path);
  try {
    return await (existing && !existing.isFile() ? fill(path, produce) : replace(path, existing, produce));
  } catch (error) {
    throw explainFileError(error, path);
  }
}
