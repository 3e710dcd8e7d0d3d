import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import { joinBytes, viewOf } from '../bytes.ts';

export interface DecoderSink {
  frame(frame: ModemFrame): void;
  /** Input that is no record of this format: boot messages, noise, a record cut short. */
  skipped(bytes: number, line?: number): void;
  /** A doubt about what the records mean. The same text may come many times. */
  note(text: string): void;
}

/** Takes bytes cut anywhere, from any transport. It never throws on them, and holds a bounded amount. */
export interface Decoder {
  /** A datagram is pushed whole. Empty bytes say that the input has paused. */
  push(bytes: Uint8Array): void;
  /** The input has ended or broken off. What follows is read as a new stream. */
  end(): void;
}

export const NEED_MORE = 0;

/** A decoder for binary records, which finds its way back after bytes that are none. */
export abstract class RecordDecoder implements Decoder {
  private rest: Uint8Array = new Uint8Array();

  constructor(protected readonly sink: DecoderSink) {}

  /** Reads what begins at `at`. Returns the bytes used, NEED_MORE, or minus the bytes to skip. */
  protected abstract read(bytes: Uint8Array, view: DataView, at: number, paused: boolean): number;

  push(piece: Uint8Array): void {
    this.scan(this.rest.length > 0 ? joinBytes([this.rest, piece]) : piece, piece.length === 0, false);
  }

  end(): void {
    this.scan(this.rest, true, true);
  }

  private scan(bytes: Uint8Array, paused: boolean, ended: boolean): void {
    const view = viewOf(bytes);
    let at = 0;
    let skipped = 0;
    while (at < bytes.length) {
      const used = this.read(bytes, view, at, paused) || (ended ? -1 : NEED_MORE);
      if (used === NEED_MORE) break;
      if (used < 0) skipped -= used;
      at += Math.abs(used);
    }
    this.rest = Uint8Array.from(bytes.subarray(at));
    if (skipped > 0) this.sink.skipped(skipped);
  }
}
