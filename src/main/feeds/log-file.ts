import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { z } from 'zod';
import { InputError } from '../../core/input-error.ts';
import type { TrafficState } from '../../core/tracking/fed-traffic.ts';
import { viewOf } from '../../formats/bytes.ts';
import * as log from '../../formats/feed-log/format.ts';
import { explainFileError } from '../files/file-error.ts';

/** A recorded feed, read where it lies, also while it grows. Only an index of its states is in memory. */
export class FeedLogFile {
  readonly about: log.About;
  readonly events: (z.output<typeof log.loggedEventSchema> & { atS: number })[] = [];
  /** As far as the run is known to have gone. */
  endS = 0;
  /** False for a run that goes on, or was killed. */
  isClosed = false;
  private readonly times: number[] = [];
  private readonly offsets: number[] = [];
  private readonly fd: number;
  private indexedBytes = log.FILE_HEADER_BYTES;

  constructor(private readonly file: string) {
    try {
      this.fd = openSync(file, 'r');
    } catch (error) {
      throw explainFileError(error, file);
    }
    try {
      const header = this.read(0, log.FILE_HEADER_BYTES);
      if (!Buffer.from(header).toString('latin1').startsWith(log.FEED_LOG_MAGIC))
        throw new InputError('this is not a recorded feed', { file });
      const version = viewOf(header).getUint32(log.FEED_LOG_MAGIC.length, true);
      if (version !== log.FEED_LOG_VERSION)
        throw new InputError(`this recorded feed has version ${version}; update Fadebench to read it`, {
          file,
        });
      this.about = this.decode(log.FILE_HEADER_BYTES, (body) => log.aboutSchema.parse(log.decodeJson(body)));
      this.catchUp();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get states(): number {
    return this.times.length;
  }

  /** Takes in the whole entries that have been written since. */
  catchUp(): void {
    const { size } = fstatSync(this.fd);
    while (!this.isClosed && this.indexedBytes + log.ENTRY_HEADER_BYTES <= size) {
      const offset = this.indexedBytes;
      const { bodyBytes, kind, atS } = this.headerAt(offset);
      if (offset + log.ENTRY_HEADER_BYTES + bodyBytes > size) return;
      if (!(atS >= this.endS && atS < Infinity)) throw this.damage(offset);
      if (kind === log.ENTRY_KINDS.state) {
        this.times.push(atS);
        this.offsets.push(offset);
      } else if (kind === log.ENTRY_KINDS.event)
        this.events.push({
          atS,
          ...this.decode(offset, (body) => log.loggedEventSchema.parse(log.decodeJson(body))),
        });
      this.isClosed = kind === log.ENTRY_KINDS.end;
      this.endS = atS;
      this.indexedBytes += log.ENTRY_HEADER_BYTES + bodyBytes;
    }
  }

  /** The number of the state that holds at a time. */
  indexAt(timeS: number): number {
    let [low, high] = [0, this.times.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= timeS) low = middle;
      else high = middle;
    }
    return low;
  }

  state(index: number): TrafficState {
    return this.decode(this.offsets[index], (body) => log.decodeState(this.times[index], body));
  }

  close(): void {
    closeSync(this.fd);
  }

  private read(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    readSync(this.fd, bytes, 0, length, offset);
    return bytes;
  }

  private headerAt(offset: number): { bodyBytes: number; kind: number; atS: number } {
    const view = viewOf(this.read(offset, log.ENTRY_HEADER_BYTES));
    const [bodyBytes, kind] = [view.getUint32(0, true), view.getUint32(4, true)];
    if (bodyBytes > log.MAX_ENTRY_BYTES) throw this.damage(offset);
    return { bodyBytes, kind, atS: view.getFloat64(8, true) };
  }

  private decode<Value>(offset: number, decode: (body: Uint8Array) => Value): Value {
    const body = this.read(offset + log.ENTRY_HEADER_BYTES, this.headerAt(offset).bodyBytes);
    try {
      return decode(body);
    } catch {
      throw this.damage(offset);
    }
  }

  private damage(offset: number): InputError {
    return new InputError('the recorded feed is damaged', { file: this.file, key: `byte ${offset}` });
  }
}
