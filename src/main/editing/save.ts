import { access, chmod, constants, realpath, stat } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { MAX_SCENARIO_BYTES } from '../../formats/scenario/read.ts';
import { explainFileError } from '../files/file-error.ts';
import { kindOfPath, readUserFile } from '../files/read.ts';
import { writeFileAtomically } from '../files/write.ts';
import { revisionOf } from './revision.ts';

/** A file that is gone has not changed: writing it again loses nothing. */
export async function hasChanged(path: string, revision: string): Promise<boolean> {
  return kindOfPath(path) === 'file' && revisionOf(await readUserFile(path, MAX_SCENARIO_BYTES)) !== revision;
}

/** A file that is replaced keeps its permissions, and a symbolic link stays one. */
export async function writeScenario(path: string, text: string, overwrite: boolean): Promise<void> {
  const content = /\.gz$/i.test(path) ? gzipSync(text) : text;
  if (!overwrite || kindOfPath(path) !== 'file') return writeFileAtomically(path, content, { overwrite });
  try {
    const target = await realpath(path);
    await access(target, constants.W_OK);
    const { mode } = await stat(target);
    await writeFileAtomically(target, content);
    // Some drives have no permissions to set.
    await chmod(target, mode).catch(() => undefined);
  } catch (error) {
    throw explainFileError(error, path);
  }
}
