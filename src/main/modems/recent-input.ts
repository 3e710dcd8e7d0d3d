import type { ShownFrame } from '../../api/modems.ts';
import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import { type Piece, textShare } from './intake.ts';

const HEAD_BYTES = 4096;
const TAIL = { bytes: 1 << 15, pieces: 2048 };
const SHOWN_ROWS = 60;
const HEX_ROW_BYTES = 12;
const MAX_SHOWN_CHARACTERS = 400;

const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

function hexRows(bytes: Buffer, endOffset: number): string[] {
  const rows: string[] = [];
  const start = endOffset - bytes.length;
  for (
    let at = (HEX_ROW_BYTES - (start % HEX_ROW_BYTES)) % HEX_ROW_BYTES;
    at < bytes.length;
    at += HEX_ROW_BYTES
  ) {
    const row = bytes.subarray(at, at + HEX_ROW_BYTES);
    const hex = row.toString('hex').replace(/..(?!$)/g, '$& ');
    rows.push(`${hex.padEnd(3 * HEX_ROW_BYTES)} ${row.toString('latin1').replace(/[^ -~]/g, '·')}`);
  }
  return rows;
}

/** A modem's newest bytes and frames, for the screen; and its first bytes, in which a header may be. */
export class RecentInput {
  bytes = 0;
  private readonly head: Piece[] = [];
  private readonly tail: Piece[] = [];
  private tailBytes = 0;
  private frames: ModemFrame[] = [];
  private frameCount = 0;

  /** Two runs of pieces, with input missing between them. */
  get kept(): Piece[][] {
    return this.tailBytes === this.bytes ? [this.tail] : [this.head, this.tail];
  }

  get shownFrames(): ShownFrame[] {
    return this.frames
      .slice(-SHOWN_ROWS)
      .map(({ outcome, sender, timeS, seq, rssiDbm, noiseDbm }, i, shown) => ({
        ...{ number: this.frameCount - shown.length + i + 1, outcome, sender },
        ...{ timeS: orNull(timeS), seq: orNull(seq), rssiDbm: orNull(rssiDbm), noiseDbm: orNull(noiseDbm) },
      }));
  }

  get shownRaw(): string[] {
    const bytes = Buffer.concat(this.tail.map((piece) => piece.bytes));
    if (textShare(bytes.subarray(-1024)) < 0.85)
      return hexRows(bytes.subarray(-SHOWN_ROWS * HEX_ROW_BYTES), this.bytes);
    const lines = bytes
      .toString()
      .split(/[\r\n]+/)
      .filter(Boolean)
      .slice(-SHOWN_ROWS);
    return lines.map((line) => line.slice(0, MAX_SHOWN_CHARACTERS).replace(/[^\P{C}\t]/gu, '·'));
  }

  addPiece(piece: Piece): void {
    if (this.bytes < HEAD_BYTES) this.head.push(piece);
    this.bytes += piece.bytes.length;
    this.tailBytes += piece.bytes.length;
    this.tail.push(piece);
    while (this.tail.length > TAIL.pieces || this.tailBytes - this.tail[0].bytes.length > TAIL.bytes)
      this.tailBytes -= (this.tail.shift() as Piece).bytes.length;
  }

  addFrame(frame: ModemFrame): void {
    this.frameCount++;
    if (this.frames.push(frame) > 2 * SHOWN_ROWS) this.frames = this.frames.slice(-SHOWN_ROWS);
  }

  clearFrames(): void {
    [this.frames, this.frameCount] = [[], 0];
  }
}
