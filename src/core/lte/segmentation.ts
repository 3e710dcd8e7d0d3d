import { CRC_BITS } from './crc.ts';
import { BLOCK_SIZES, MAX_BLOCK_BITS } from './qpp.ts';

export interface Segmentation {
  /** K of each code block. If there are several, each ends in a CRC of its own. */
  sizes: number[];
  /** Zeros at the start of the first block. */
  fillerBits: number;
}

/** TS 36.212, 5.1.2, for a transport block of `bits`, its CRC included. */
export function segment(bits: number): Segmentation {
  const count = bits <= MAX_BLOCK_BITS ? 1 : Math.ceil(bits / (MAX_BLOCK_BITS - CRC_BITS));
  const total = count === 1 ? bits : bits + count * CRC_BITS;
  const index = BLOCK_SIZES.findIndex((size) => count * size >= total);
  const [smaller, larger] = [BLOCK_SIZES[index - 1], BLOCK_SIZES[index]];
  const smallerCount = count === 1 ? 0 : Math.floor((count * larger - total) / (larger - smaller));
  const sizes = Array.from({ length: count }, (_, block) => (block < smallerCount ? smaller : larger));
  return { sizes, fillerBits: sizes.reduce((sum, size) => sum + size) - total };
}

/** How many of a subframe's symbols carry a code block (5.1.4.1.2): the last blocks get the remainder. */
export const symbolsOfBlock = (symbols: number, blocks: number, block: number): number =>
  Math.floor(symbols / blocks) + (block >= blocks - (symbols % blocks) ? 1 : 0);
