import type { CoefficientFrame } from '../../core/basis/frame.ts';
import { type CoefficientBits, type Mantissas, mantissasOf, toMantissas } from './fixed-point.ts';
import { writeU64 } from './layout.ts';
import { type Address, encodeMessage, HEADER_BYTES, MAX_PAYLOAD_BYTES } from './messages.ts';
import { bytesOf, viewOf } from '../bytes.ts';

export interface FrameShape {
  taps: number;
  dimensions: number;
  coefficientBits: number;
}

export const frameBytesOf = ({ taps, dimensions, coefficientBits }: FrameShape): number =>
  (2 * taps * dimensions * coefficientBits) / 8;

export const fragmentsOf = (shape: FrameShape): number => Math.ceil(frameBytesOf(shape) / MAX_PAYLOAD_BYTES);

export const fragmentBytesOf = (shape: FrameShape, fragment: number): number =>
  Math.min(MAX_PAYLOAD_BYTES, frameBytesOf(shape) - fragment * MAX_PAYLOAD_BYTES);

interface Slot {
  datagrams: Uint8Array[];
  views: DataView[];
}

/** Cuts frames into datagrams. It keeps those of the last `regionsKept` regions, and allocates nothing. */
export class FrameEncoder {
  private readonly mantissas: Mantissas;
  private readonly payloads: Uint8Array[];
  private readonly slots: Slot[];

  constructor(settings: Address & FrameShape & { coefficientBits: CoefficientBits }, regionsKept = 1) {
    const fragments = fragmentsOf(settings);
    this.mantissas = mantissasOf(settings.coefficientBits, 2 * settings.taps * settings.dimensions);
    this.payloads = Array.from({ length: fragments }, (_, i) =>
      bytesOf(this.mantissas).subarray(i * MAX_PAYLOAD_BYTES, (i + 1) * MAX_PAYLOAD_BYTES),
    );
    this.slots = Array.from({ length: regionsKept }, () => {
      const datagrams = this.payloads.map((payload, fragment) =>
        encodeMessage('frame', settings, { fragment, fragments }, payload),
      );
      return { datagrams, views: datagrams.map(viewOf) };
    });
  }

  encode(frame: CoefficientFrame): readonly Uint8Array[] {
    const exponent = toMantissas(frame.coefficients, this.mantissas);
    const { datagrams, views } = this.slots[frame.region % this.slots.length];
    for (let i = 0; i < datagrams.length; i++) {
      views[i].setUint16(HEADER_BYTES, frame.commonDelaySamples, true);
      views[i].setInt16(HEADER_BYTES + 2, exponent, true);
      writeU64(views[i], HEADER_BYTES + 4, frame.region);
      datagrams[i].set(this.payloads[i], datagrams[i].length - this.payloads[i].length);
    }
    return datagrams;
  }

  /** The datagrams of a region that is still kept. */
  datagramsOf(region: number): readonly Uint8Array[] {
    return this.slots[region % this.slots.length].datagrams;
  }
}
