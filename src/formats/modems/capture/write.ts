import { RADIOTAP } from './link-layers.ts';
import { PCAP_MAGIC } from './pcap.ts';
import { joinBytes, viewOf } from '../../bytes.ts';

const words = (...values: number[]): Uint8Array => {
  const bytes = new Uint8Array(4 * values.length);
  values.forEach((value, i) => viewOf(bytes).setUint32(4 * i, value, true));
  return bytes;
};

/** pcap 2.4, with radiotap. */
export const captureHeader = (): Uint8Array => words(PCAP_MAGIC, 0x0004_0002, 0, 0, 65535, RADIOTAP);

export interface HeardFrame {
  timeS: number;
  rssiDbm: number;
  rateMbps: number;
  carrierHz: number;
  /** With its FCS. */
  psdu: Uint8Array;
}

export function captureRecord({ timeS, rssiDbm, rateMbps, carrierHz, psdu }: HeardFrame): Uint8Array {
  // Flags (FCS attached), rate, channel (OFDM, 5 GHz, half rate) and signal.
  const radiotap = Uint8Array.of(0, 0, 15, 0, 0x2e, 0, 0, 0, 0x10, 2 * rateMbps, 0, 0, 0x40, 0x41, 0);
  viewOf(radiotap).setUint16(10, Math.round(carrierHz / 1e6), true);
  viewOf(radiotap).setInt8(14, Math.max(-128, Math.min(127, Math.round(rssiDbm))));
  const microseconds = Math.round(timeS * 1e6);
  const length = radiotap.length + psdu.length;
  return joinBytes([
    words(Math.floor(microseconds / 1e6), microseconds % 1e6, length, length),
    radiotap,
    psdu,
  ]);
}
