import { createHash } from 'node:crypto';

/** By content, since a time stamp misses a change within its resolution and one that was copied in. */
export const revisionOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex');
