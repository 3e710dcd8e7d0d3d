import { randomBytes, randomUUID } from 'node:crypto';
import { open, rm } from 'node:fs/promises';
import { join } from 'node:path';

/**
 * Holds room on a folder's disk, as far as there is any, and returns how to give it back. The file has no name,
 * so a kill frees it too. Its bytes are random, so that no file system can compress them.
 */
export async function holdRoom(folder: string, bytes: number): Promise<() => Promise<void>> {
  const path = join(folder, `.fadebench-${randomUUID()}.tmp`);
  const ignore = (): undefined => undefined;
  const handle = await open(path, 'wx').catch(ignore);
  await rm(path, { force: true }).catch(ignore);
  await handle?.writeFile(randomBytes(bytes)).catch(ignore);
  return async () => handle?.close().catch(ignore);
}
