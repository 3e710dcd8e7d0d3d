// Tells work that goes on from work that was killed. A process id cannot: after a restart another process has it.
import { statSync } from 'node:fs';
import { mkdir, rm, utimes } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../files/file-error.ts';

const BEAT_MS = 1000;
const STALE_MS = 30_000;
const LOCK_POLL_MS = 100;

/** Renews a file's time of change each second. Returns how to stop. */
export function startHeartbeat(path: string): () => void {
  const beat = (): void => void utimes(path, new Date(), new Date()).catch(() => undefined);
  const timer = setInterval(beat, BEAT_MS).unref();
  return () => clearInterval(timer);
}

export function hasHeartbeat(path: string): boolean {
  const changedMs = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? NaN;
  return Math.abs(Date.now() - changedMs) < STALE_MS;
}

async function takeLock(lock: string): Promise<void> {
  // It must be found stale for longer than a beat, since the wall clock may just have been set.
  for (let staleMs = 0; ; await sleep(LOCK_POLL_MS)) {
    try {
      return await mkdir(lock);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    staleMs = hasHeartbeat(lock) ? 0 : staleMs + LOCK_POLL_MS;
    if (staleMs > 2 * BEAT_MS) await rm(lock, { recursive: true, force: true });
  }
}

/** Does the work while no other process holds the lock, which is a folder. A killed holder's is taken over. */
export async function withLock<Result>(lock: string, work: () => Promise<Result>): Promise<Result> {
  await takeLock(lock);
  const stop = startHeartbeat(lock);
  try {
    return await work();
  } finally {
    stop();
    await rm(lock, { recursive: true, force: true });
  }
}
