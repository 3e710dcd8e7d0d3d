import { randomUUID } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { link, mkdir, open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import { move } from '../system/move.ts';
import { errorCode, explainFileError } from './file-error.ts';
import { kindOfPath } from './read.ts';

const alreadyExists = (file: string): InputError =>
  Object.assign(
    new InputError('the file already exists; choose another name, or replace it with --force', { file }),
    { code: 'EEXIST' },
  );

/** Lets a command refuse an output path before it does the work. */
export function checkOutputPath(path: string, overwrite: boolean, inputs: (string | undefined)[] = []): void {
  const kind = kindOfPath(path);
  const isOutput = (input?: string): boolean =>
    input !== undefined && kindOfPath(input) === 'file' && realpathSync(input) === realpathSync(path);
  if (kind === 'file' && inputs.some(isOutput))
    throw new InputError('this is one of the inputs; choose another name', { file: path });
  if (kind === 'folder') throw new InputError('this is a folder, not a file', { file: path });
  if (kind === 'file' && !overwrite) throw alreadyExists(path);
}

async function publishNew(temporary: string, path: string): Promise<void> {
  try {
    // Unlike a rename, a link fails if the name has been taken meanwhile.
    await link(temporary, path);
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw alreadyExists(path);
    // FAT drives and some network shares have no hard links.
    checkOutputPath(path, false);
    await move(temporary, path);
  }
}

/** Writes the whole file or leaves the old state, even if the process is killed. Makes missing folders. */
export async function writeFileAtomically(
  path: string,
  content: string | Uint8Array,
  { overwrite = true }: { overwrite?: boolean } = {},
): Promise<void> {
  checkOutputPath(path, overwrite);
  const temporary = join(dirname(path), `.fadebench-${randomUUID()}.tmp`);
  try {
    if (kindOfPath(dirname(path)) === 'nothing') await mkdir(dirname(path), { recursive: true });
    const handle = await open(temporary, 'wx');
    try {
      await handle.writeFile(content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await (overwrite ? move(temporary, path) : publishNew(temporary, path));
  } catch (error) {
    throw explainFileError(error, path);
  } finally {
    if (kindOfPath(temporary) === 'file') await rm(temporary);
  }
}

/** Indented, since users read and edit what is stored. */
export const writeJsonFile = (file: string, value: object): Promise<void> =>
  writeFileAtomically(file, `${JSON.stringify(value, null, 2)}\n`);
