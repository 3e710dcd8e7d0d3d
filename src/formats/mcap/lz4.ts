// The LZ4 frame format. The library trusts every length, so each block is measured before it gets it.
import lz4 from 'lz4js';
import { viewOf } from '../bytes.ts';

const MAGIC = 0x184d2204;
const FLAGS = { blockChecksums: 0x10, contentSize: 0x08, dictionary: 0x01 };
const STORED_BIT = 0x8000_0000;
const LEAST_MATCH_BYTES = 4;

/** Where the output ends after a block that begins at `filled`. */
function endAfter(block: Uint8Array, filled: number): number {
  let at = 0;
  const length = (nibble: number): number => {
    if (nibble < 15) return nibble;
    do nibble += block[at];
    while (block[at++] === 255);
    return nibble;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = length(token >> 4);
    [at, filled] = [at + literals, filled + literals];
    if (at === block.length) return filled;
    const distance = block[at++] + 256 * block[at++];
    if (!(distance > 0 && distance <= filled)) break;
    filled += LEAST_MATCH_BYTES + length(token & 15);
  }
  throw new RangeError('an lz4 block does not decode');
}

/** Throws a RangeError unless the frame holds exactly `size` bytes. */
export function unpackLz4(frame: Uint8Array, size: number): Uint8Array {
  const view = viewOf(frame);
  const flags = frame[4];
  if (view.getUint32(0, true) !== MAGIC || flags & FLAGS.dictionary) throw new RangeError('no lz4 frame');
  const output = new Uint8Array(size);
  let filled = 0;
  let at = flags & FLAGS.contentSize ? 15 : 7;
  for (;;) {
    if (at + 4 > frame.length) throw new RangeError('an lz4 block runs past its chunk');
    const word = view.getUint32(at, true);
    if (word === 0) break;
    const block = frame.subarray(at + 4, at + 4 + (word % STORED_BIT));
    const end = word >= STORED_BIT ? filled + block.length : endAfter(block, filled);
    if (end > size) throw new RangeError('a chunk holds more than it states');
    if (word >= STORED_BIT) output.set(block, filled);
    else lz4.decompressBlock(block, output, 0, block.length, filled);
    filled = end;
    at += 4 + block.length + (flags & FLAGS.blockChecksums ? 4 : 0);
  }
  if (filled < size) throw new RangeError('a chunk holds less than it states');
  return output;
}
