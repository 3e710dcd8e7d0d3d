import { levelOrNaN, type ModemFrame, newFrame } from '../../../core/analysis/reception/frame.ts';
import { hasValidFcs } from '../../../core/dot11p/fcs.ts';
import type { DecoderSink } from '../decoder.ts';
import { readDot11 } from '../dot11.ts';
import { viewOf } from '../../bytes.ts';

/** Alignment and size of the fields 0 to 27, as radiotap.org defines them. */
// prettier-ignore
const FIELDS = [
  [8, 8], [1, 1], [1, 1], [2, 4], [2, 2], [1, 1], [1, 1], [2, 2], [2, 2], [2, 2], [1, 1], [1, 1], [1, 1], [1, 1],
  [2, 2], [2, 2], [1, 1], [1, 1], [4, 8], [1, 3], [4, 8], [2, 12], [8, 12], [2, 12], [2, 12], [2, 6], [1, 1], [2, 4],
];
const [FLAGS, RATE, SIGNAL, NOISE, TX_FLAGS] = [1, 2, 5, 6, 15];
const [RESTART_BIT, VENDOR_BIT, MORE_BIT] = [1 << 29, 1 << 30, 1 << 31];
const [HAS_FCS, PADDED, BAD_FCS] = [0x10, 0x20, 0x40];
const GNU_RADIO = { headerBytes: 17, presence: 0x086e };

const aligned = (at: number, alignment: number): number => Math.ceil(at / alignment) * alignment;

/** For each standard namespace, where its fields are. It stops at the first field whose size is unknown. */
function locateFields(view: DataView, headerBytes: number): Map<number, number>[] {
  const words: number[] = [];
  let at = 4;
  for (; at + 4 <= headerBytes && (at === 4 || (words.at(-1) as number) & MORE_BIT); at += 4)
    words.push(view.getInt32(at, true));
  const spaces = [new Map<number, number>()];
  let kind: 'standard' | 'continued' | 'vendor' = 'standard';
  for (const word of words) {
    for (let bit = 0; bit < 29 && kind !== 'vendor'; bit++) {
      if ((word & (1 << bit)) === 0) continue;
      if (kind === 'continued' || bit >= FIELDS.length) return spaces;
      const start = aligned(at, FIELDS[bit][0]);
      at = start + FIELDS[bit][1];
      if (at > headerBytes) return spaces;
      spaces[spaces.length - 1].set(bit, start);
    }
    if (word & VENDOR_BIT) {
      at = aligned(at, 2) + 6;
      if (at > headerBytes) return spaces;
      at += view.getUint16(at - 2, true);
      kind = 'vendor';
    } else if (word & RESTART_BIT) {
      spaces.push(new Map());
      kind = 'standard';
    } else if (kind === 'standard') kind = 'continued';
  }
  return spaces;
}

/** `other` is a frame that the station itself sent. `isWhole` is false where the capture kept only its start. */
export function readRadiotap(
  bytes: Uint8Array,
  isWhole: boolean,
  sink: DecoderSink,
): ModemFrame | 'other' | undefined {
  const view = viewOf(bytes);
  const headerBytes = bytes.length >= 8 && bytes[0] === 0 ? view.getUint16(2, true) : 0;
  if (headerBytes < 8 || headerBytes > bytes.length) return undefined;
  const [first, ...others] = locateFields(view, headerBytes);
  const signed = (at: number | undefined): number => (at === undefined ? NaN : view.getInt8(at));
  if (first.has(TX_FLAGS) && !first.has(SIGNAL)) return 'other';
  const frame = newFrame();
  frame.rateMbps = first.has(RATE) ? (signed(first.get(RATE)) & 0xff) / 2 : NaN;
  if (headerBytes === GNU_RADIO.headerBytes && view.getUint32(4, true) === GNU_RADIO.presence) {
    frame.snrDb = signed(first.get(SIGNAL)) - signed(first.get(NOISE));
    sink.note('gr-ieee802-11 writes its SNR where the signal level belongs, so there is no RSSI');
  } else {
    const antennas = others.filter((space) => space.has(SIGNAL));
    if (antennas.length > 0)
      frame.antennasDbm = antennas.map((space) => levelOrNaN(signed(space.get(SIGNAL))));
    const levels = frame.antennasDbm?.filter(Number.isFinite) ?? [];
    frame.rssiDbm = levelOrNaN(signed(first.get(SIGNAL))) || levelOrNaN(Math.max(...levels));
    frame.noiseDbm = levelOrNaN(signed(first.get(NOISE)));
  }
  const flags = signed(first.get(FLAGS)) || 0;
  const body = bytes.subarray(headerBytes);
  const canCheck = isWhole && (flags & (HAS_FCS | PADDED)) === HAS_FCS;
  if (flags & BAD_FCS || (canCheck && !hasValidFcs(body))) frame.outcome = 'corrupt';
  return readDot11(frame, body, (flags & PADDED) !== 0) || frame.outcome === 'corrupt' ? frame : undefined;
}
