import { appendFileSync, truncateSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';

/** A new file that only grows, and only by whole pieces. */
export class AppendFile {
  private bytes = 0;
  private isClosed = false;

  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
  ) {}

  static async create(path: string): Promise<AppendFile> {
    return new AppendFile(path, await open(path, 'ax'));
  }

  append(text: string): void {
    try {
      appendFileSync(this.handle.fd, text);
      this.bytes += Buffer.byteLength(text);
    } catch (error) {
      // A full disk takes a part of it. By path, since Windows cannot shorten a file that is opened to append.
      truncateSync(this.path, this.bytes);
      throw error;
    }
  }

  async sync(): Promise<void> {
    if (!this.isClosed) await this.handle.datasync();
  }

  /** Harmless when repeated. */
  async close(): Promise<void> {
    const synced = this.sync();
    this.isClosed = true;
    await synced.finally(() => this.handle.close());
  }
}
