import { crc, CRC_BITS, writeCrc } from './crc.ts';
import { rateMatchingOrder } from './rate-matching.ts';
import { segment, symbolsOfBlock } from './segmentation.ts';
import { TurboCode } from './turbo-code.ts';

/** The soft value of a bit that is known to be 0. */
const CERTAIN = 1e4;

interface CodeBlock {
  code: TurboCode;
  bits: Uint8Array;
  fillerBits: number;
  /** Its share of the transport block, and where that lies in `bits`. */
  share: Uint8Array;
  content: Uint8Array;
  order: Int32Array;
  firstSent: number;
}

/** The coding chain of one subframe: CRC, segmentation, turbo code and rate matching (TS 36.212, 5.3.2). */
export class TransportBlockCodec {
  /** What `encode` reads and `decode` writes, one bit per byte. */
  readonly payload: Uint8Array;
  private readonly whole: Uint8Array;
  private readonly blocks: CodeBlock[];
  private readonly codeword: Uint8Array;
  private readonly softCodeword: Float32Array;

  constructor(payloadBits: number, symbols: number, bitsPerSymbol: number) {
    this.whole = new Uint8Array(payloadBits + CRC_BITS);
    this.payload = this.whole.subarray(0, payloadBits);
    const { sizes, fillerBits: filler } = segment(this.whole.length);
    let taken = 0;
    let sent = 0;
    this.blocks = sizes.map((size, index) => {
      const fillerBits = index === 0 ? filler : 0;
      const bits = new Uint8Array(size);
      const content = bits.subarray(fillerBits, sizes.length > 1 ? size - CRC_BITS : size);
      const share = this.whole.subarray(taken, (taken += content.length));
      const sentBits = bitsPerSymbol * symbolsOfBlock(symbols, sizes.length, index);
      const order = rateMatchingOrder(size, sentBits, 0, fillerBits);
      const firstSent = sent;
      sent += sentBits;
      return { code: new TurboCode(size), bits, fillerBits, share, content, order, firstSent };
    });
    this.codeword = new Uint8Array(this.blocks[sizes.length - 1].code.codewordBits);
    this.softCodeword = new Float32Array(this.codeword.length);
  }

  encode(coded: Uint8Array): void {
    const { codeword, blocks } = this;
    writeCrc(this.whole, '24A');
    for (const { code, bits, fillerBits, share, content, order, firstSent } of blocks) {
      bits.fill(0, 0, fillerBits);
      content.set(share);
      if (blocks.length > 1) writeCrc(bits, '24B');
      code.encode(bits, codeword);
      for (let i = 0; i < order.length; i++) coded[firstSent + i] = codeword[order[i]];
    }
  }

  /** Replaces the soft value of each coded bit by its a posteriori value. True if every CRC is right. */
  decode(soft: Float32Array, turboIterations: number): boolean {
    const { softCodeword, blocks } = this;
    const type = blocks.length > 1 ? '24B' : '24A';
    let accepted = true;
    for (const { code, bits, fillerBits, share, content, order, firstSent } of blocks) {
      softCodeword.fill(0);
      for (let k = 0; k < fillerBits; k++) softCodeword.fill(CERTAIN, 3 * k, 3 * k + 2);
      for (let i = 0; i < order.length; i++) softCodeword[order[i]] += soft[firstSent + i];
      // Silence decodes to all zeros, whose CRC is right.
      const heard = softCodeword.some((value) => value !== 0 && value !== CERTAIN);
      if (!code.decode(softCodeword, bits, turboIterations, () => heard && crc(bits, type) === 0))
        accepted = false;
      for (let i = 0; i < order.length; i++) soft[firstSent + i] = softCodeword[order[i]];
      share.set(content);
    }
    return accepted && crc(this.whole, '24A') === 0;
  }
}
