import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import { errorCode, explainFileError } from '../files/file-error.ts';
import { kindOfPath } from '../files/read.ts';

export const RECORD_FILES = {
  manifest: 'run.json',
  scenario: 'resolved-scenario.yaml',
  events: 'events.jsonl',
  frames: 'frames.csv',
  /** Only of a run that follows a feed. */
  feed: 'feed.bin',
} as const;

/** The record's own folder, or the one in which it gets a new name. */
export type Destination = { folder: string } | { parent: string };

export const alreadyRecorded = (folder: string): InputError =>
  new InputError('a run is already recorded here, and is never overwritten; choose another folder', {
    file: folder,
  });

export function checkRecordFolder(destination: Destination): void {
  const folder = 'folder' in destination ? destination.folder : destination.parent;
  if (kindOfPath(folder) === 'file') throw new InputError('this is a file, not a folder', { file: folder });
  const taken = Object.values(RECORD_FILES).some((name) => existsSync(join(folder, name)));
  if ('folder' in destination && taken) throw alreadyRecorded(folder);
}

/** Sorts by local time, and is valid on every file system. */
function folderName(name: string, now: Date): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['run'];
  return `${local.slice(0, 10)}-${local.slice(11, 19).replaceAll(':', '')}-${[...words.join('-')].slice(0, 40).join('')}`;
}

/** Resolves to the folder's absolute path. */
export async function makeRecordFolder(destination: Destination, name: string, now: Date): Promise<string> {
  const base = 'folder' in destination ? destination.folder : destination.parent;
  try {
    await mkdir(base, { recursive: true });
    if ('folder' in destination) return resolve(base);
    for (let copy = 1; ; copy++) {
      const folder = resolve(base, folderName(name, now) + (copy > 1 ? `-${copy}` : ''));
      try {
        await mkdir(folder);
        return folder;
      } catch (error) {
        if (errorCode(error) !== 'EEXIST') throw error;
      }
    }
  } catch (error) {
    throw explainFileError(error, base);
  }
}
