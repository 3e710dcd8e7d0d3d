// Commsignia's capture protocol as of 2015: one big-endian UDP datagram for each frame.
import { geoPosition, type ModemFrame, newFrame, setAntennas } from '../../core/analysis/reception/frame.ts';
import type { Decoder, DecoderSink } from './decoder.ts';
import { readDot11 } from './dot11.ts';
import { viewOf } from '../bytes.ts';

export const C2P_PORT = 7943;
const UNIX_TIME_OF_2004_S = 1_072_915_200;
const RX_HEADER_BYTES: Partial<Record<number, number>> = { 0x01: 32, 0x11: 34 };
const TX_TYPES = [0x02, 0x12];

export function readC2p(bytes: Uint8Array): ModemFrame | undefined {
  const headerBytes = RX_HEADER_BYTES[bytes[0]];
  const frame = newFrame();
  if (!headerBytes || !readDot11(frame, bytes.subarray(headerBytes))) return undefined;
  const view = viewOf(bytes);
  if (view.getUint32(5) > 999) return undefined;
  // Version 0 lacks two bytes before the rate.
  const shift = headerBytes - 34;
  const levels = (at: number): number[] => [view.getInt8(at + shift), view.getInt8(at + 1 + shift)];
  frame.timeS = UNIX_TIME_OF_2004_S + view.getUint32(1) + view.getUint32(5) / 1000;
  frame.rateMbps = bytes[12 + shift] / 2;
  frame.position = geoPosition(view.getInt32(14 + shift) / 1e7, view.getInt32(18 + shift) / 1e7);
  if (frame.position) frame.speedMps = view.getUint16(22 + shift) / 100;
  setAntennas(frame, levels(26), levels(28));
  return frame;
}

export const c2pDecoder = (sink: DecoderSink): Decoder => ({
  push(datagram) {
    const frame = readC2p(datagram);
    if (frame) sink.frame(frame);
    else if (datagram.length > 0 && !TX_TYPES.includes(datagram[0])) sink.skipped(datagram.length);
  },
  end: () => undefined,
});
