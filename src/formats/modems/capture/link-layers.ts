import { type ModemFrame, newFrame } from '../../../core/analysis/reception/frame.ts';
import { C2P_PORT, readC2p } from '../c2p.ts';
import { readDescriptor } from '../cohda/descriptor.ts';
import { readLlc } from '../cohda/llc.ts';
import type { DecoderSink } from '../decoder.ts';
import { ETHER_TYPES, macAt, readDot11, readPayload } from '../dot11.ts';
import { readRadiotap } from './radiotap.ts';
import { viewOf } from '../../bytes.ts';

/** `other` is a sound packet that no radio received, such as ARP on a bridge. Undefined is a damaged one. */
type Reading = ModemFrame | 'other' | undefined;
type LinkReader = (bytes: Uint8Array, isWhole: boolean, sink: DecoderSink) => Reading;

export const RADIOTAP = 127;
const UDP = 17;
const COHDA_RX_BYTES = 32;
const OUTGOING = 4;

/** A modem's UDP output, as a capture on the host shows it. */
function readIpv4(packet: Uint8Array): Reading {
  const at = 4 * (packet[0] & 15);
  if (packet[9] !== UDP || packet.length < at + 8) return 'other';
  const view = viewOf(packet);
  const payload = packet.subarray(at + 8, at + view.getUint16(at + 4));
  const isC2p = view.getUint16(at) === C2P_PORT || view.getUint16(at + 2) === C2P_PORT;
  return (isC2p ? readC2p(payload) : readLlc(payload)) ?? 'other';
}

function readTyped(
  frame: ModemFrame,
  bytes: Uint8Array,
  senderAt: number,
  typeAt: number,
  at: number,
): Reading {
  if (bytes.length < at) return undefined;
  const type = viewOf(bytes).getUint16(typeAt);
  if (type === ETHER_TYPES.vlan && at < 32) return readTyped(frame, bytes, senderAt, at + 2, at + 4);
  const isFromRadio = frame.antennasDbm !== undefined;
  if (type === ETHER_TYPES.ipv4 && !isFromRadio) return readIpv4(bytes.subarray(at));
  const isV2x = type === ETHER_TYPES.geoNetworking || type === ETHER_TYPES.wsmp || type === ETHER_TYPES.test;
  if (!isV2x && !isFromRadio) return 'other';
  frame.sender = macAt(bytes, senderAt);
  readPayload(frame, type, bytes.subarray(at));
  return frame;
}

function readCohdaRx(bytes: Uint8Array): Reading {
  // The first record is a version banner.
  if (bytes[0] === 2 && bytes[1] === 1) return 'other';
  if (bytes.length < COHDA_RX_BYTES) return undefined;
  return readTyped(readDescriptor(viewOf(bytes), 0, bytes[3]), bytes.subarray(COHDA_RX_BYTES), 6, 12, 14);
}

const LINK_READERS: Partial<Record<number, LinkReader>> = {
  1: (bytes) => readLlc(bytes) ?? readTyped(newFrame(), bytes, 6, 12, 14),
  105: (bytes) => {
    const frame = newFrame();
    return readDot11(frame, bytes) ? frame : undefined;
  },
  113: (bytes) => (bytes[1] === OUTGOING ? 'other' : readTyped(newFrame(), bytes, 6, 14, 16)),
  [RADIOTAP]: readRadiotap,
  157: (_bytes, _isWhole, sink) => {
    sink.note("link type 157 is Cohda's log of sent frames; the received ones are in rx.pcap");
    return 'other';
  },
  158: readCohdaRx,
  276: (bytes) => (bytes[10] === OUTGOING ? 'other' : readTyped(newFrame(), bytes, 12, 0, 20)),
};

export interface Packet {
  linkType: number;
  timeS: number;
  bytes: Uint8Array;
  originalBytes: number;
}

export function readPacket({ linkType, timeS, bytes, originalBytes }: Packet, sink: DecoderSink): void {
  const reader = LINK_READERS[linkType];
  const reading = reader ? reader(bytes, bytes.length >= originalBytes, sink) : readLlc(bytes);
  if (reading === 'other') return;
  if (reading) {
    if (!Number.isNaN(timeS)) reading.timeS = timeS;
    sink.frame(reading);
  } else if (reader) sink.skipped(bytes.length);
  else sink.note(`packets of link type ${linkType} are not read`);
}
