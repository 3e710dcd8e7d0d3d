// The records of ESP32-C5 sniffers: "ITS5" or "ITS6", seconds, microseconds and length, little-endian.
// ITS6 adds the level. Neither has a checksum, and the firmware cuts a record when the port is slow.
import { levelOrNaN, newFrame } from '../../core/analysis/reception/frame.ts';
import { NEED_MORE, RecordDecoder } from './decoder.ts';
import { readDot11 } from './dot11.ts';
import { joinBytes, viewOf } from '../bytes.ts';

const MAGIC = [0x49, 0x54, 0x53];
const [ITS5, ITS6] = [0x35, 0x36];
const MAX_FRAME_BYTES = 4095;

/** Whether a record begins here; undefined where the bytes end too soon to tell. */
function beginsRecord(bytes: Uint8Array, at: number): boolean | undefined {
  for (let i = 0; i < 4; i++) {
    if (at + i >= bytes.length) return undefined;
    if (i < 3 ? bytes[at + i] !== MAGIC[i] : bytes[at + i] !== ITS5 && bytes[at + i] !== ITS6) return false;
  }
  return at + 12 > bytes.length ? undefined : viewOf(bytes).getUint32(at + 8, true) < 1e6;
}

export class Esp32Decoder extends RecordDecoder {
  protected read(bytes: Uint8Array, view: DataView, at: number, paused: boolean): number {
    const begins = beginsRecord(bytes, at);
    if (begins === false) return -1;
    const bodyAt = at + (bytes[at + 3] === ITS6 ? 15 : 14);
    if (!begins || bodyAt > bytes.length) return NEED_MORE;
    const end = bodyAt + view.getUint16(at + 12, true);
    if (end - bodyAt > MAX_FRAME_BYTES) return -1;
    // A record that begins inside this one shows that this one was cut.
    for (let next = at + 4; next < Math.min(end, bytes.length); next++) {
      const isCut = bytes[next] === MAGIC[0] && beginsRecord(bytes, next);
      if (isCut) return at - next;
      if (isCut === undefined && !paused) return NEED_MORE;
    }
    if (end > bytes.length) return NEED_MORE;
    const frame = newFrame();
    if (!readDot11(frame, bytes.subarray(bodyAt, end))) return -1;
    frame.timeS = view.getUint32(at + 4, true) + view.getUint32(at + 8, true) / 1e6;
    if (bytes[at + 3] === ITS6) frame.rssiDbm = levelOrNaN(view.getInt8(at + 14));
    this.sink.frame(frame);
    return end - at;
  }
}

export function writeIts6(timeS: number, rssiDbm: number, psdu: Uint8Array): Uint8Array {
  const header = Uint8Array.of(...MAGIC, ITS6, ...new Array<number>(11).fill(0));
  const view = viewOf(header);
  const microseconds = Math.round(timeS * 1e6);
  view.setUint32(4, Math.floor(microseconds / 1e6), true);
  view.setUint32(8, microseconds % 1e6, true);
  view.setUint16(12, psdu.length, true);
  view.setInt8(14, Number.isNaN(levelOrNaN(rssiDbm)) ? -128 : Math.round(rssiDbm));
  return joinBytes([header, psdu]);
}
