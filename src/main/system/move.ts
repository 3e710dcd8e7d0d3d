import { rename } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../files/file-error.ts';

/** About two seconds in all. */
const RETRY_MS = [10, 20, 50, 100, 200, 400, 600, 600];
const HELD_CODES = ['EPERM', 'EACCES', 'EBUSY'];

/**
 * Renames, replacing a file of that name. Windows refuses while either is open anywhere, and virus scanners and
 * indexers open every new file for a moment.
 */
export async function move(
  from: string,
  to: string,
  system = { platform: process.platform, rename },
): Promise<void> {
  for (const waitMs of system.platform === 'win32' ? RETRY_MS : []) {
    try {
      return await system.rename(from, to);
    } catch (error) {
      if (!HELD_CODES.includes(errorCode(error))) throw error;
      await sleep(waitMs);
    }
  }
  return system.rename(from, to);
}
