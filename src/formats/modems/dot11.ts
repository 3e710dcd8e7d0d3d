import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import { readGeoNetworking } from './geonetworking.ts';
import { viewOf } from '../bytes.ts';

export const ETHER_TYPES = { geoNetworking: 0x8947, wsmp: 0x88dc, test: 0x88b5, ipv4: 0x0800, vlan: 0x8100 };
export const MAC_HEADER_BYTES = 24;
const SOFTWARE_MODEM_PREFIX = '02:fb:00:00:';
const [MANAGEMENT, CONTROL, DATA] = [0, 1, 2];
/** The control frames that name their sender: all from subtype 8 but CTS and ACK. */
const CONTROL_WITH_SENDER = [8, 9, 10, 11, 14, 15];
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function macAt(bytes: Uint8Array, at: number): string {
  let text = HEX[bytes[at]];
  for (let i = 1; i < 6; i++) text += `:${HEX[bytes[at + i]]}`;
  return text;
}

/** A test frame's own 32-bit counter goes before any other; GeoNetworking's only serves where there is none. */
export function readPayload(frame: ModemFrame, etherType: number, payload: Uint8Array): void {
  if (etherType === ETHER_TYPES.geoNetworking) readGeoNetworking(frame, payload);
  if (etherType !== ETHER_TYPES.test || payload.length < 4) return;
  frame.seq = viewOf(payload).getUint32(0);
  frame.seqModulus = 2 ** 32;
  frame.counter = '';
  frame.simulated = frame.sender.startsWith(SOFTWARE_MODEM_PREFIX);
}

/** Fills in sender and sequence number. False unless the bytes begin like an 802.11 frame. */
export function readDot11(frame: ModemFrame, bytes: Uint8Array, padded = false): boolean {
  if (bytes.length < 10 || (bytes[0] & 3) !== 0) return false;
  const [type, subtype] = [(bytes[0] >> 2) & 3, bytes[0] >> 4];
  if (type === CONTROL) {
    if (bytes.length >= 16 && CONTROL_WITH_SENDER.includes(subtype)) frame.sender = macAt(bytes, 10);
    return true;
  }
  if ((type !== MANAGEMENT && type !== DATA) || bytes.length < MAC_HEADER_BYTES) return false;
  const view = viewOf(bytes);
  const isQos = type === DATA && (subtype & 8) !== 0;
  const hasNoData = type === DATA && (subtype & 4) !== 0;
  const qosAt = MAC_HEADER_BYTES + ((bytes[1] & 3) === 3 ? 6 : 0);
  frame.sender = macAt(bytes, 10);
  // A QoS null frame may carry any number.
  if (!(isQos && hasNoData)) frame.seq = view.getUint16(22, true) >> 4;
  frame.seqModulus = 4096;
  // QoS data to one station is counted for each station and priority; all else shares one counter.
  if (isQos && (bytes[4] & 1) === 0) frame.counter = `${macAt(bytes, 4)}/${bytes[qosAt] & 15}`;

  const headerBytes = qosAt + (isQos ? 2 + (bytes[1] & 0x80 ? 4 : 0) : 0);
  const at = padded ? (headerBytes + 3) & ~3 : headerBytes;
  const isReadable = type === DATA && !hasNoData && (bytes[1] & 0x40) === 0 && bytes.length >= at + 8;
  if (!isReadable) return true;
  // In the 5.9 GHz band the EtherType may also stand alone, without LLC and SNAP.
  const typeAt = view.getUint16(at) === 0xaaaa ? at + 6 : at;
  readPayload(frame, view.getUint16(typeAt), bytes.subarray(typeAt + 2));
  return true;
}
