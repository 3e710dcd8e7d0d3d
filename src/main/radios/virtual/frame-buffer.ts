import { type CoefficientFrame, emptyFrame } from '../../../core/basis/frame.ts';
import {
  type CoefficientBits,
  fromMantissas,
  type Mantissas,
  mantissasOf,
} from '../../../formats/stream/fixed-point.ts';
import { fragmentBytesOf, fragmentsOf, type FrameShape } from '../../../formats/stream/frame-codec.ts';
import { type Body, MAX_PAYLOAD_BYTES } from '../../../formats/stream/messages.ts';
import { bytesOf } from '../../../formats/bytes.ts';

/** A frame stands in for this many lost ones in a row; then the output is silent. */
export const MAX_REPEATS = 256;
/** Keeps every coefficient within single precision. */
const EXPONENTS = { min: -200, max: 64 };

interface Slot {
  region: number;
  missing: number;
  arrived: Uint8Array;
  commonDelaySamples: number;
  exponent: number;
  mantissas: Mantissas;
  bytes: Uint8Array;
}

export type Arrival = 'stored' | 'reordered' | 'duplicate' | 'rejected';

/** Puts fragments together into frames, and holds those from `releasedRegions` on. */
export class FrameBuffer {
  /** The first region that is not whole yet. */
  nextRegion = 0;
  /** One more than the highest region heard of. */
  seenRegions = 0;
  releasedRegions = 0;
  private newestFragment = -1;
  private repeats = 0;
  private readonly fragments: number;
  private readonly slots: Slot[];
  private readonly frame: CoefficientFrame;

  constructor(
    private readonly shape: FrameShape & { maxCommonDelaySamples: number },
    private readonly capacity: number,
  ) {
    this.fragments = fragmentsOf(shape);
    this.frame = emptyFrame(shape.taps, shape.dimensions);
    // One more, so that the frame before a lost one is still there.
    this.slots = Array.from({ length: capacity + 1 }, () => {
      const mantissas = mantissasOf(shape.coefficientBits as CoefficientBits, this.frame.coefficients.length);
      const arrived = new Uint8Array(this.fragments);
      return {
        region: -1,
        missing: 0,
        commonDelaySamples: 0,
        exponent: 0,
        arrived,
        mantissas,
        bytes: bytesOf(mantissas),
      };
    });
  }

  /** The first region for which there is no room. */
  get endRegion(): number {
    return this.releasedRegions + this.capacity;
  }

  /** How many regions from `nextRegion` on are missing although a later one has been heard of. */
  get gapRegions(): number {
    let end = this.nextRegion;
    while (end < this.seenRegions - 1 && !this.isWhole(end)) end++;
    return end - this.nextRegion;
  }

  isWhole(region: number): boolean {
    const slot = this.slotOf(region);
    return slot.region === region && slot.missing === 0;
  }

  accept(head: Body<'frame'>, payload: Uint8Array): Arrival {
    const { region, fragment, commonDelaySamples, exponent } = head;
    if (!this.isValid(head, payload)) return 'rejected';
    if (region < this.nextRegion) return 'duplicate';
    const slot = this.slotOf(region);
    if (slot.region !== region) {
      Object.assign(slot, { region, commonDelaySamples, exponent, missing: this.fragments });
      slot.arrived.fill(0);
    }
    if (slot.arrived[fragment]) return 'duplicate';
    if (slot.exponent !== exponent || slot.commonDelaySamples !== commonDelaySamples) return 'rejected';
    slot.arrived[fragment] = 1;
    slot.missing--;
    slot.bytes.set(payload, fragment * MAX_PAYLOAD_BYTES);
    this.skipWhole();
    const newest = this.seenRegions - 1;
    if (region < newest || (region === newest && fragment < this.newestFragment)) return 'reordered';
    this.seenRegions = region + 1;
    this.newestFragment = fragment;
    return 'stored';
  }

  /** Gives up on the frame of `nextRegion`, and puts the one before in its place. */
  substituteNext(): void {
    const region = this.nextRegion++;
    const slot = this.slotOf(region);
    if (region === 0 || ++this.repeats > MAX_REPEATS) slot.bytes.fill(0);
    else {
      const { bytes, exponent, commonDelaySamples } = this.slotOf(region - 1);
      Object.assign(slot, { exponent, commonDelaySamples }).bytes.set(bytes);
    }
    Object.assign(slot, { region, missing: 0 });
    this.skipWhole();
  }

  /** Valid until the next call. */
  frameOf(region: number): CoefficientFrame {
    const { mantissas, exponent, commonDelaySamples } = this.slotOf(region);
    fromMantissas(mantissas, exponent, this.frame.coefficients);
    return Object.assign(this.frame, { region, commonDelaySamples });
  }

  private slotOf(region: number): Slot {
    return this.slots[region % this.slots.length];
  }

  private skipWhole(): void {
    for (; this.isWhole(this.nextRegion); this.nextRegion++) this.repeats = 0;
  }

  private isValid(head: Body<'frame'>, payload: Uint8Array): boolean {
    return (
      head.region < this.endRegion &&
      head.fragments === this.fragments &&
      head.fragment < this.fragments &&
      payload.length === fragmentBytesOf(this.shape, head.fragment) &&
      head.commonDelaySamples <= this.shape.maxCommonDelaySamples &&
      head.exponent >= EXPONENTS.min &&
      head.exponent <= EXPONENTS.max
    );
  }
}
