import { GrayAxis } from '../estimation/gray-axis.ts';
import type { SoftSymbols } from '../estimation/lattice.ts';
import { CRC_BITS } from './crc.ts';
import { goldSequence } from './gold-sequence.ts';
import type { ResourceGrid } from './resource-grid.ts';
import { TransportBlockCodec } from './transport-block.ts';

export interface Scheme {
  /** The size of the QAM alphabet. */
  modulation: 4 | 16 | 64;
  /** Payload and CRC over the bits sent. The payload is rounded to whole bytes. */
  codeRate: number;
}

/** The user's identity, which seeds the scrambler. */
const RNTI = 1;

/** One subframe's transport block on its resource elements: coding, scrambling and QAM (TS 36.211, 6.3 and 7.1). */
export class SharedChannel {
  /** What `map` reads and `decode` writes, one bit per byte. */
  readonly payload: Uint8Array;
  private readonly codec: TransportBlockCodec;
  private readonly axis: GrayAxis;
  private readonly elements: Int32Array;
  private readonly scrambling: Uint8Array;
  private readonly coded: Uint8Array;
  private readonly soft: Float32Array;

  constructor(grid: ResourceGrid, subframe: number, { modulation, codeRate }: Scheme) {
    const bitsPerSymbol = Math.log2(modulation);
    this.elements = grid.dataElements[subframe];
    const codedBits = bitsPerSymbol * this.elements.length;
    const payloadBits = 8 * Math.round((codeRate * codedBits - CRC_BITS) / 8);
    this.codec = new TransportBlockCodec(payloadBits, this.elements.length, bitsPerSymbol);
    this.payload = this.codec.payload;
    this.axis = new GrayAxis(bitsPerSymbol / 2, 2);
    this.scrambling = goldSequence(RNTI * 2 ** 14 + subframe * 2 ** 9 + grid.cellId, codedBits);
    this.coded = new Uint8Array(codedBits);
    this.soft = new Float32Array(codedBits);
  }

  /** Writes the payload's symbols, which have no variance. A symbol's bits go to I and Q in turn. */
  map({ means, variances }: SoftSymbols): void {
    const { coded, scrambling, elements, axis } = this;
    this.codec.encode(coded);
    for (let i = 0; i < coded.length; i++) coded[i] ^= scrambling[i];
    for (let i = 0, bit = 0; i < elements.length; i++, bit += 2 * axis.bits) {
      means[2 * elements[i]] = axis.level(coded, bit, 2);
      means[2 * elements[i] + 1] = axis.level(coded, bit + 1, 2);
      variances[elements[i]] = 0;
    }
  }

  /** Demaps and decodes y = g·d + z. True if the CRC is right. */
  decode(
    received: Float64Array,
    channel: Float64Array,
    noisePower: number,
    turboIterations: number,
  ): boolean {
    const { soft, elements, axis } = this;
    for (let i = 0, bit = 0; i < elements.length; i++, bit += 2 * axis.bits) {
      const at = 2 * elements[i];
      const re = channel[at] / noisePower;
      const im = channel[at + 1] / noisePower;
      const weight = re * channel[at] + im * channel[at + 1];
      axis.demap(received[at] * re + received[at + 1] * im, weight, soft, bit, 2);
      axis.demap(received[at + 1] * re - received[at] * im, weight, soft, bit + 1, 2);
    }
    this.scrambleSoft();
    return this.codec.decode(soft, turboIterations);
  }

  /** Writes the soft symbols (5.9, 5.10) that the a posteriori values of one `decode` give. */
  soften({ means, variances }: SoftSymbols): void {
    const { soft, elements, axis } = this;
    this.scrambleSoft();
    for (let i = 0, bit = 0; i < elements.length; i++, bit += 2 * axis.bits) {
      const at = 2 * elements[i];
      variances[elements[i]] =
        axis.soften(soft, bit, 2, means, at) + axis.soften(soft, bit + 1, 2, means, at + 1);
    }
  }

  private scrambleSoft(): void {
    const { soft, scrambling } = this;
    for (let i = 0; i < soft.length; i++) soft[i] *= 1 - 2 * scrambling[i];
  }
}
