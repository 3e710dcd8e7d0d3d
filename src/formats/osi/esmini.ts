import type { FrameSink } from '../../core/tracking/pose-frame.ts';
import { ByteQueue } from '../byte-queue.ts';
import { OsiReader, READABLE_MESSAGE } from './read.ts';

const HEADER_BYTES = 8;
export const MAX_MESSAGE_BYTES = 64 * 2 ** 20;

/** esmini's datagrams: an i32 counter from 1, negated in a message's last piece; a u32 size; the data. */
export class EsminiReader {
  private readonly reader: OsiReader;
  private readonly pieces = new ByteQueue();
  /** 0 while the rest of a broken message is passed over. */
  private expected = 1;

  constructor(private readonly sink: FrameSink) {
    this.reader = new OsiReader(sink);
  }

  pushDatagram(bytes: Uint8Array): void {
    const { pieces, sink } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length < HEADER_BYTES || view.getUint32(4, true) > bytes.length - HEADER_BYTES)
      return sink.fault("a datagram without esmini's header");
    const counter = view.getInt32(0, true);
    const isTooLarge = pieces.length > MAX_MESSAGE_BYTES;
    if (Math.abs(counter) !== this.expected || counter === 0 || isTooLarge) {
      if (this.expected > 0)
        sink.fault(
          isTooLarge
            ? `an OSI message of over ${MAX_MESSAGE_BYTES / 2 ** 20} MB`
            : 'an OSI message of which a piece is lost',
        );
      pieces.drop(pieces.length);
      this.expected = 0;
      if (Math.abs(counter) !== 1) return;
    }
    pieces.push(bytes.subarray(HEADER_BYTES, HEADER_BYTES + view.getUint32(4, true)));
    this.expected = Math.max(counter, 0) + 1;
    if (counter > 0) return;
    if (!this.reader.read(pieces.bytes)) sink.fault(`a message that is no ${READABLE_MESSAGE}`);
    pieces.drop(pieces.length);
  }
}
