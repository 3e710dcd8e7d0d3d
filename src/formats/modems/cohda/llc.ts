// The message in which a Cohda or NXP radio hands a received frame to its host.
import type { ModemFrame } from '../../../core/analysis/reception/frame.ts';
import { hasValidFcs } from '../../../core/dot11p/fcs.ts';
import { NEED_MORE, RecordDecoder } from '../decoder.ts';
import { readDot11 } from '../dot11.ts';
import { rateOfCode, readDescriptor } from './descriptor.ts';
import { viewOf } from '../../bytes.ts';

const RECEIVED_FRAME = 2;
const MAX_MESSAGE_BYTES = 4096 + 56;
/** Three releases differ in size. The one is right whose two lengths agree. */
const LAYOUTS = [
  { descriptorAt: 12, headerBytes: 56 },
  { descriptorAt: 8, headerBytes: 52 },
  { descriptorAt: 8, headerBytes: 36 },
];
const SHORTEST_MESSAGE_BYTES = 36 + 10;

function layoutAt(view: DataView, at: number): (typeof LAYOUTS)[number] | undefined {
  const total = view.getUint16(at + 2, true);
  if (view.getUint16(at, true) !== RECEIVED_FRAME || total > MAX_MESSAGE_BYTES) return undefined;
  return LAYOUTS.find(
    ({ descriptorAt, headerBytes }) =>
      total - view.getUint16(at + descriptorAt + 24, true) === headerBytes &&
      !Number.isNaN(rateOfCode(view.getUint8(at + descriptorAt + 2))),
  );
}

export function readLlc(bytes: Uint8Array): ModemFrame | undefined {
  const view = viewOf(bytes);
  const layout = bytes.length >= SHORTEST_MESSAGE_BYTES && layoutAt(view, 0);
  if (!layout) return undefined;
  const { descriptorAt, headerBytes } = layout;
  const frame = readDescriptor(view, descriptorAt, bytes[descriptorAt + 2]);
  const body = bytes.subarray(headerBytes, view.getUint16(2, true));
  // The oldest release has no flag here and leaves the byte 0, so the frame's own FCS has the last word.
  if (bytes[descriptorAt + 3] === 0 && !hasValidFcs(body)) frame.outcome = 'corrupt';
  return readDot11(frame, body) || frame.outcome === 'corrupt' ? frame : undefined;
}

export class LlcDecoder extends RecordDecoder {
  protected read(bytes: Uint8Array, view: DataView, at: number): number {
    if (bytes[at] !== RECEIVED_FRAME) return -1;
    if (at + SHORTEST_MESSAGE_BYTES > bytes.length) return NEED_MORE;
    if (!layoutAt(view, at)) return -1;
    const total = view.getUint16(at + 2, true);
    if (at + total > bytes.length) return NEED_MORE;
    const frame = readLlc(bytes.subarray(at, at + total));
    if (frame) this.sink.frame(frame);
    return frame ? total : -1;
  }
}
