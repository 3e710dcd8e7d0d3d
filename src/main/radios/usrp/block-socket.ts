import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { BLOCK } from '../../../formats/bridge/messages.ts';
import { readU64 } from '../../../formats/stream/layout.ts';
import { viewOf } from '../../../formats/bytes.ts';

export interface BlockHandler {
  /** Where these bytes of the next block's samples are to land. */
  inputBytes(from: number, to: number): Uint8Array;
  /** Fills `output` with the answer to the block that has just landed. */
  answer(firstSample: number, output: Float32Array): void;
}

interface Answer {
  bytes: Uint8Array;
  pairs: Float32Array;
  recycle(): void;
}

/** The bridge's sample socket. The system reads into the handler's memory, and answers come from a pool. */
export class BlockSocket {
  private readonly socket: Socket;
  private readonly header = new Uint8Array(BLOCK.headerBytes);
  private readonly view = viewOf(this.header);
  /** Of the header and the samples together. */
  private filledBytes = 0;
  private readonly free: Answer[] = [];

  /** More than `maxQueuedSamples` of answers waiting to be read is a transmitter that is stuck. */
  constructor(
    path: string,
    private readonly blockSamples: number,
    private readonly maxQueuedSamples: number,
    private readonly handler: BlockHandler,
  ) {
    this.socket = connect({
      path,
      onread: { buffer: () => this.nextPlace(), callback: (bytes) => this.landed(bytes) },
    });
    // The control thread hears of the bridge's end, and knows why.
    this.socket.on('error', () => this.socket.destroy());
  }

  async connected(): Promise<void> {
    await once(this.socket, 'connect');
  }

  /** The receiver starts with sample 0. */
  start(): void {
    const empty = new Uint8Array(BLOCK.headerBytes);
    viewOf(empty).setUint32(0, BLOCK.magic, true);
    this.socket.write(empty);
  }

  private get count(): number {
    return this.view.getUint32(BLOCK.countAt, true);
  }

  private nextPlace(): Uint8Array {
    const { filledBytes, header } = this;
    if (filledBytes < header.length) return filledBytes === 0 ? header : header.subarray(filledBytes);
    return this.handler.inputBytes(filledBytes - header.length, 8 * this.count);
  }

  private landed(bytes: number): true {
    if ((this.filledBytes += bytes) < BLOCK.headerBytes) return true;
    const { count, view } = this;
    if (view.getUint32(0, true) !== BLOCK.magic || count > this.blockSamples) {
      throw new Error('the UHD bridge sent something other than a block of samples');
    }
    const blockBytes = BLOCK.headerBytes + 8 * count;
    if (this.filledBytes < blockBytes) return true;
    this.filledBytes = 0;
    if (this.socket.writableLength > 8 * this.maxQueuedSamples)
      throw new Error('the USRP takes no more samples');
    const answer = this.free.pop() ?? this.newAnswer();
    const isWhole = count === this.blockSamples;
    answer.bytes.set(this.header);
    this.handler.answer(
      readU64(view, BLOCK.firstSampleAt),
      isWhole ? answer.pairs : answer.pairs.subarray(0, 2 * count),
    );
    this.socket.write(isWhole ? answer.bytes : answer.bytes.subarray(0, blockBytes), answer.recycle);
    return true;
  }

  private newAnswer(): Answer {
    const bytes = Buffer.alloc(BLOCK.headerBytes + 8 * this.blockSamples);
    const pairs = new Float32Array(bytes.buffer, BLOCK.headerBytes);
    const answer: Answer = { bytes, pairs, recycle: () => void this.free.push(answer) };
    return answer;
  }
}
