import type { Random } from '../math/random.ts';
import { FCS_BYTES, hasValidFcs, writeFcs } from './fcs.ts';

const BROADCAST = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff];
/** SNAP, with the EtherType that IEEE 802 sets aside for local experiments. */
const LLC_SNAP = [0xaa, 0xaa, 0x03, 0x00, 0x00, 0x00, 0x88, 0xb5];

const HEADER = Uint8Array.from([
  ...[0x08, 0x00], // frame control: data, neither to nor from a distribution system
  ...[0x00, 0x00], // duration
  ...BROADCAST, // destination
  ...[0x02, 0xfb, 0, 0, 0, 0], // source: locally administered, then the link
  ...BROADCAST, // the wildcard BSSID: outside the context of a BSS
  ...[0x00, 0x00], // sequence control
  ...LLC_SNAP,
]);

const LINK_AT = 12;
const SEQUENCE_CONTROL_AT = 22;
const LLC_AT = 24;
const SEQ_AT = HEADER.length;
const FILLER_AT = SEQ_AT + 4;

export const MIN_FRAME_BYTES = FILLER_AT + FCS_BYTES;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Fills `psdu` with a broadcast data frame whose payload is `seq`, big-endian, and then random bytes. */
export function writeTestFrame(psdu: Uint8Array, link: number, seq: number, filler: Random): void {
  const view = viewOf(psdu);
  psdu.set(HEADER);
  view.setUint32(LINK_AT, link);
  view.setUint16(SEQUENCE_CONTROL_AT, (seq & 0xfff) << 4, true);
  view.setUint32(SEQ_AT, seq);
  // The last word may reach into the FCS, which is written after it.
  for (let at = FILLER_AT; at < psdu.length - FCS_BYTES; at += 4) view.setUint32(at, filler.uint32());
  writeFcs(psdu);
}

/** The 32-bit sequence number of a test frame; undefined for any other frame, or a damaged one. */
export function testFrameSequence(psdu: Uint8Array): number | undefined {
  const isTestFrame =
    psdu.length >= MIN_FRAME_BYTES &&
    psdu[0] === HEADER[0] &&
    LLC_SNAP.every((byte, i) => psdu[LLC_AT + i] === byte);
  return isTestFrame && hasValidFcs(psdu) ? viewOf(psdu).getUint32(SEQ_AT) : undefined;
}
