import type { ModemFormat } from '../../core/analysis/reception/mapping.ts';
import { BINARY_FORMATS } from '../../formats/modems/formats.ts';
import { RateLimit } from '../rate-limit.ts';

/** An 802.11p channel carries at most 3.4 MB a second, and a modem can be set to 20,000 frames. */
const MAX_BYTES_PER_S = 8 * 2 ** 20;
const MAX_LINES_PER_S = 20_000;
/** So that a flood that lasts makes one outage a second, and not one for each piece. */
const SHUT_S = 1;
export const FLOOD = `the input is faster than ${MAX_BYTES_PER_S / 2 ** 20} MB or ${MAX_LINES_PER_S} lines a second`;

const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13;

function linesIn(bytes: Uint8Array): number {
  let lines = 0;
  for (let i = 0; i < bytes.length; i++) if (isLineEnd(bytes[i]) && !isLineEnd(bytes[i - 1])) lines++;
  return lines;
}

/** Holds a live modem's input to a rate that leaves the main thread time to write the record. */
export class FloodGate {
  private readonly bytes = new RateLimit(MAX_BYTES_PER_S);
  private readonly lines = new RateLimit(MAX_LINES_PER_S);
  private shutUntilS = -Infinity;
  private isInsideLine = false;

  constructor(private readonly isDatagrams: boolean) {}

  /** The bytes that may be read; undefined during a flood. */
  admit(bytes: Uint8Array, nowS: number, format: ModemFormat | undefined): Uint8Array | undefined {
    const isBinary = format !== undefined && BINARY_FORMATS.includes(format);
    if (nowS >= this.shutUntilS && this.bytes.waitS(nowS) + this.lines.waitS(nowS) > 0)
      this.shutUntilS = nowS + SHUT_S;
    if (nowS < this.shutUntilS) {
      this.isInsideLine = !this.isDatagrams && format !== undefined && !isBinary;
      return undefined;
    }
    this.bytes.take(bytes.length, nowS);
    this.lines.take(Math.max(Number(this.isDatagrams), isBinary ? 0 : linesIn(bytes)), nowS);
    if (!this.isInsideLine) return bytes;
    // A line without its start may have lost digits.
    const end = bytes.findIndex(isLineEnd);
    this.isInsideLine = end < 0;
    return end < 0 ? undefined : bytes.subarray(end);
  }
}
