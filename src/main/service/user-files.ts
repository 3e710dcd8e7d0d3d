import { createHash, randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { appendFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve, sep } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Export, type FileHandle, MAX_UPLOAD_BYTES } from '../../api/app.ts';
import { InputError } from '../../core/input-error.ts';
import { explainFileError } from '../files/file-error.ts';
import { move } from '../system/move.ts';
import { safeFileName } from '../system/names.ts';
import type { Dialogs } from './handlers.ts';

/** Older uploads and downloads are deleted. */
const KEPT = { uploads: 32, downloads: 8 };

export type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

interface Upload {
  path: string;
  bytes: number;
  acceptedBytes: number;
  writtenBytes: number;
  /** Pieces are written in the order in which they came, and none after one has failed. */
  writing: Promise<void>;
}

/** Leaves no half-written file under the name. */
async function writeWhole(path: string, content: Content): Promise<void> {
  const partial = `${path}.${randomUUID().slice(0, 8)}.part`;
  try {
    const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    await pipeline(Readable.from(pieces), createWriteStream(partial, { flags: 'wx' }));
    await move(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    throw explainFileError(error, path);
  }
}

/** The files that a page may name: those that the user picked, dropped or uploaded, or that the bench listed. */
export class UserFiles {
  private readonly paths = new Map<string, string>();
  private readonly uploads = new Map<string, Upload>();
  private readonly downloads = new Map<string, { path: string }>();
  private scratch: Promise<string> | undefined;
  private scratchPath: string | undefined;

  constructor(readonly dialogs: Dialogs | undefined) {}

  grant(path: string): FileHandle {
    const id = createHash('sha256').update(resolve(path)).digest('hex').slice(0, 32);
    this.paths.set(id, resolve(path));
    return { id, name: basename(path) };
  }

  pathOf(id: string): string {
    const path = this.paths.get(id);
    if (path === undefined) throw new InputError('the bench no longer has this file; open it again');
    const upload = this.uploads.get(id);
    if (!upload) return path;
    if (upload.writtenBytes < upload.bytes)
      throw new InputError('the upload is not whole', { file: basename(path) });
    // Moved to the end, so that an upload in use is the last to be deleted.
    this.uploads.delete(id);
    this.uploads.set(id, upload);
    return path;
  }

  isUpload(id: string): boolean {
    return this.uploads.has(id);
  }

  /** The JSON text with uploads under their own names, since their folders mean nothing to the user. */
  withoutScratchPaths(text: string): string {
    if (!this.scratchPath) return text;
    const [first, ...rest] = text.split(JSON.stringify(this.scratchPath).slice(1, -1));
    return first + rest.map((part) => part.replace(/^[\\/]+[\da-f-]{36}[\\/]+/, '')).join('');
  }

  async beginUpload(name: string, bytes: number): Promise<FileHandle> {
    if (bytes > MAX_UPLOAD_BYTES) {
      throw new InputError(`the file is larger than the limit of ${MAX_UPLOAD_BYTES / 2 ** 20} MB`, {
        file: name,
      });
    }
    const path = await this.scratchFile(name);
    await writeFile(path, '');
    const handle = this.grant(path);
    this.uploads.set(handle.id, {
      path,
      bytes,
      acceptedBytes: 0,
      writtenBytes: 0,
      writing: Promise.resolve(),
    });
    await this.trim(this.uploads, KEPT.uploads);
    return handle;
  }

  async upload(id: string, piece: Uint8Array): Promise<void> {
    const upload = this.uploads.get(id);
    if (!upload) throw new InputError('there is no such upload; begin it again');
    if (upload.acceptedBytes + piece.length > upload.bytes)
      throw new InputError('this is more than the upload announced', { file: basename(upload.path) });
    upload.acceptedBytes += piece.length;
    await (upload.writing = upload.writing.then(async () => {
      await appendFile(upload.path, piece).catch((error: unknown) => {
        throw explainFileError(error, upload.path);
      });
      upload.writtenBytes += piece.length;
    }));
  }

  /** Gives the user a file: where they choose on the desktop, and else as a download. */
  async offer(suggestedName: string, content: Content): Promise<Export> {
    const name = safeFileName(suggestedName);
    const path = await (this.dialogs ? this.dialogs.pickSavePath(name) : this.scratchFile(name));
    if (path === undefined) return null;
    await writeWhole(path, content);
    if (this.dialogs) return { savedTo: path };
    const url = `/download/${randomUUID()}`;
    this.downloads.set(url, { path });
    await this.trim(this.downloads, KEPT.downloads);
    return { url, name };
  }

  downloadAt(url: string): string | undefined {
    return this.downloads.get(url)?.path;
  }

  async close(): Promise<void> {
    const folder = await this.scratch?.catch(() => undefined);
    if (folder) await rm(folder, { recursive: true, force: true });
  }

  private async scratchFile(name: string): Promise<string> {
    this.scratchPath = await (this.scratch ??= mkdtemp(join(tmpdir(), 'fadebench-')).catch(
      (error: unknown) => {
        // A disk that is full now may have room at the next try.
        this.scratch = undefined;
        throw explainFileError(error, tmpdir());
      },
    ));
    const folder = join(this.scratchPath, randomUUID());
    await mkdir(folder, { recursive: true });
    return folder + sep + safeFileName(name);
  }

  private async trim(files: Map<string, { path: string }>, kept: number): Promise<void> {
    for (const [key, { path }] of [...files].slice(0, -kept)) {
      files.delete(key);
      this.paths.delete(key);
      await rm(join(path, '..'), { recursive: true, force: true });
    }
  }
}
