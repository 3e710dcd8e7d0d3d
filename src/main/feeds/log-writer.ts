import { type FileHandle, open } from 'node:fs/promises';
import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { PoseDelay } from '../../api/feeds.ts';
import { type About, fileHeader, jsonEntry } from '../../formats/feed-log/format.ts';
import { fullDiskCause } from '../files/file-error.ts';
import { writeFileAtomically } from '../files/write.ts';
import type { ToRecord } from './messages.ts';

const SYNC_MS = 1000;

/** Appends what the channel's thread logs, so that a slow disk never holds that thread up. */
export class LogWriter {
  readonly failure: Promise<never>;
  private fail!: (error: Error) => void;
  private readonly channel: BroadcastChannel;
  private handle: FileHandle | undefined;
  private writing: Promise<unknown> = Promise.resolve();
  private syncedMs = 0;

  constructor(
    channelName: string,
    private readonly onDelay: (delayMs: PoseDelay | null) => void,
  ) {
    this.failure = new Promise((_, reject) => (this.fail = reject));
    this.failure.catch(() => undefined);
    this.channel = new BroadcastChannel(channelName);
    this.channel.onmessage = (event) => this.append((event as { data: ToRecord }).data);
    this.channel.unref();
  }

  async open(file: string, about: About): Promise<void> {
    const start = Buffer.concat([fileHeader(), jsonEntry('about', 0, about)]);
    await writeFileAtomically(file, start, { overwrite: false });
    this.handle = await open(file, 'a');
  }

  async close(): Promise<void> {
    for (let last; (last = receiveMessageOnPort(this.channel as unknown as MessagePort));)
      this.append(last.message as ToRecord);
    this.channel.close();
    await this.writing.then(() => this.handle?.datasync()).catch(() => undefined);
    await this.handle?.close().catch(() => undefined);
  }

  /** After a failure nothing more is written, so that the log has no gap. */
  private append({ entries, delayMs }: ToRecord): void {
    this.onDelay(delayMs);
    this.writing = this.writing.then(async () => {
      await this.handle?.appendFile(Buffer.concat(entries));
      if (performance.now() - this.syncedMs < SYNC_MS) return;
      this.syncedMs = performance.now();
      this.handle?.datasync().catch((error: Error) => this.report(error));
    });
    this.writing.catch((error: Error) => this.report(error));
  }

  private report(cause: Error): void {
    this.fail(new Error(`the feed cannot be recorded: ${fullDiskCause(cause) ?? cause.message}`, { cause }));
  }
}
