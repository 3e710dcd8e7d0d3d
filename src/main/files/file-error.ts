import { InputError } from '../../core/input-error.ts';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'part of this path is a file, not a folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the drive is read-only',
  EBUSY: 'another program has locked the file',
  ELOOP: 'symbolic links on this path form a loop',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'this is not a valid file name',
};

export const errorCode = (error: unknown): string => (error as NodeJS.ErrnoException | null)?.code ?? '';

const FULL: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
};

/** Undefined unless a write has failed for want of room. */
export const fullDiskCause = (error: unknown): string | undefined => FULL[errorCode(error)];

/** An InputError where the user's choice of path is at fault, and a full disk by name; any other error as it is. */
export function explainFileError(error: unknown, file: string): unknown {
  const full = fullDiskCause(error);
  if (full) return Object.assign(new Error(`${file}: ${full}`, { cause: error }), { code: errorCode(error) });
  const reason = REASONS[errorCode(error)];
  return reason ? new InputError(reason, { file }) : error;
}
