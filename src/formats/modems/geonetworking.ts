// ETSI EN 302 636-4-1: a basic header of 4 bytes, a common header of 8, then one for the packet's type.
import { geoPosition, type ModemFrame } from '../../core/analysis/reception/frame.ts';
import { viewOf } from '../bytes.ts';

const [COMMON_HEADER, SECURED] = [1, 2];
const BEACON = 0x10;
const SINGLE_HOP = 0x50;
/** Unicast, anycast, broadcast, multi-hop and location service. */
const NUMBERED_TYPES = [2, 3, 4, 5, 6];
const POSITION_VECTOR_BYTES = 24;
/** IEEE 1609.2 signed data in COER, up to the length of the data that it signs. -1 is any hash. */
const SIGNED_PREFIX = [0x03, 0x81, -1, 0x40, 0x03, 0x80];

function commonHeaderAt(bytes: Uint8Array): number {
  const next = bytes[0] & 15;
  if (next === COMMON_HEADER) return 4;
  if (next !== SECURED || SIGNED_PREFIX.some((byte, i) => byte >= 0 && bytes[4 + i] !== byte))
    return Infinity;
  return 11 + (bytes[10] & 0x80 ? bytes[10] & 0x7f : 0);
}

/** Takes the sender's position, and the sequence number if the frame has none yet. Beacons and CAMs have none. */
export function readGeoNetworking(frame: ModemFrame, bytes: Uint8Array): void {
  const at = commonHeaderAt(bytes);
  const type = bytes[at + 1];
  const isNumbered = type !== SINGLE_HOP && NUMBERED_TYPES.includes(type >> 4);
  const vectorAt = at + (isNumbered ? 12 : 8);
  if (bytes.length < vectorAt + POSITION_VECTOR_BYTES) return;
  if (!isNumbered && type !== BEACON && type !== SINGLE_HOP) return;
  const origin = frame.sender.split(':').map((byte) => parseInt(byte, 16));
  const isForwarded = bytes[3] < bytes[at + 6] && origin.some((byte, i) => bytes[vectorAt + 2 + i] !== byte);
  // Its number and position are another station's.
  if (isForwarded) return;
  const view = viewOf(bytes);
  frame.senderPosition = geoPosition(view.getInt32(vectorAt + 12) / 1e7, view.getInt32(vectorAt + 16) / 1e7);
  if (!isNumbered || !Number.isNaN(frame.seq)) return;
  frame.seq = view.getUint16(at + 8);
  frame.seqModulus = 2 ** 16;
}
