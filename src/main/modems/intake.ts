import type { ModemSetup } from '../../api/modems.ts';
import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import type { ModemFormat } from '../../core/analysis/reception/mapping.ts';
import type { Decoder } from '../../formats/modems/decoder.ts';
import { BINARY_FORMATS, createDecoder, recogniseFormat } from '../../formats/modems/formats.ts';

export interface Piece {
  bytes: Uint8Array;
  arrivalS: number;
  isOld?: boolean;
}

/** So much input without a frame is kept, for the format to be recognised from. */
const UNREAD = { bytes: 1 << 16, pieces: 4096 };
/** Another format takes over from a recognised one only with this many frames. */
const FRAMES_TO_SWITCH = 3;
const MAX_NOTES = 8;
const ADVICE_AFTER_BYTES = 128;
const LONGEST_RECORD_BYTES = 4500;
const NEWLINE = Uint8Array.of(10);

export const textShare = (bytes: Uint8Array): number =>
  bytes.reduce((sum, byte) => sum + Number((byte >= 32 && byte < 127) || (byte >= 9 && byte <= 13)), 0) /
  bytes.length;

/** Turns a modem's bytes into frames, and finds out their format if it is not given. */
export class Intake {
  format: ModemFormat | undefined;
  skippedBytes = 0;
  readonly notes = new Set<string>();
  private decoder: Decoder | undefined;
  private piece: Piece = { bytes: new Uint8Array(), arrivalS: NaN };
  /** The input since the last frame. */
  private unread: Piece[] = [];
  private unreadBytes = 0;
  private untriedBytes = 0;
  private isArriving = false;

  constructor(
    private readonly setup: Pick<ModemSetup, 'format' | 'mapping' | 'transport'>,
    private readonly onFrame: (frame: ModemFrame, piece: Piece) => void,
  ) {
    const format = setup.format ?? (setup.mapping.pattern ? 'pattern' : undefined);
    if (format) this.use(format);
  }

  /** What to tell the engineer when input comes and no frame does. */
  get advice(): string | undefined {
    const isBinary = this.format !== undefined && BINARY_FORMATS.includes(this.format);
    if (this.unreadBytes < (isBinary ? LONGEST_RECORD_BYTES : ADVICE_AFTER_BYTES)) return undefined;
    const { transport } = this.setup;
    const isText = textShare(Buffer.concat(this.unread.map(({ bytes }) => bytes)).subarray(-1024)) > 0.85;
    // A line, or a first record, may still be on its way.
    if (
      this.isArriving &&
      this.unreadBytes < LONGEST_RECORD_BYTES &&
      (!isText || !this.unreadText.includes('\n'))
    )
      return undefined;
    if (isText) return 'Text is coming in, but no line gives a frame. Name its columns, or give a pattern.';
    return transport.kind === 'serial'
      ? `The input is neither text nor a known format, so the baud rate of ${transport.baudRate} looks wrong.`
      : 'The input is neither text nor a known format.';
  }

  /** The end of the input that has given no frame. */
  get unreadText(): string {
    return Buffer.concat(this.unread.slice(-16).map(({ bytes }) => bytes)).toString('latin1');
  }

  push(piece: Piece): void {
    this.isArriving = true;
    this.unread.push(piece);
    this.unreadBytes += piece.bytes.length;
    this.untriedBytes += piece.bytes.length;
    this.decode(piece);
    if (4 * this.untriedBytes >= this.unreadBytes && !this.decoder) this.recognise();
    while (this.unread.length > UNREAD.pieces || (this.unreadBytes > UNREAD.bytes && this.unread.length > 1))
      this.unreadBytes -= (this.unread.shift() as Piece).bytes.length;
  }

  /** Called now and then. `isQuiet`: nothing has come since the last call. */
  tick(isQuiet: boolean): void {
    this.isArriving &&= !isQuiet;
    if (isQuiet) this.decoder?.push(new Uint8Array());
    if (this.untriedBytes > 0) this.recognise();
  }

  /** The connection has broken off. */
  end(): void {
    this.tick(true);
    this.decoder?.end();
    this.forget();
  }

  private get isDatagrams(): boolean {
    return this.setup.transport.kind === 'udp';
  }

  private decode(piece: Piece): void {
    this.piece = piece;
    this.decoder?.push(piece.bytes);
    if (!this.isDatagrams || !this.format) return;
    // A datagram ends its last line, and no record goes on in the next one, except a capture's.
    if (!BINARY_FORMATS.includes(this.format)) this.decoder?.push(NEWLINE);
    else if (this.format !== 'pcap') this.decoder?.end();
  }

  private recognise(): void {
    this.untriedBytes = 0;
    const { setup, unread } = this;
    if (setup.format || setup.mapping.pattern) return;
    const bytes = unread.map((piece) => piece.bytes);
    const pieces = this.isDatagrams
      ? bytes.flatMap((datagram) => [datagram, NEWLINE])
      : [Buffer.concat(bytes)];
    const found = recogniseFormat(pieces, setup.mapping);
    if (!found || found.format === this.format || (found.format === 'c2p' && !this.isDatagrams)) return;
    if (this.format && found.frames < FRAMES_TO_SWITCH) return;
    this.use(found.format);
    for (const piece of [...unread]) this.decode(piece);
  }

  private forget(): void {
    [this.unread, this.unreadBytes, this.untriedBytes] = [[], 0, 0];
  }

  private use(format: ModemFormat): void {
    this.format = format;
    this.decoder = createDecoder(
      format,
      {
        frame: (frame) => {
          if (this.unreadBytes > 0) this.forget();
          this.onFrame(frame, this.piece);
        },
        skipped: (bytes) => (this.skippedBytes += bytes),
        note: (text) => this.notes.size < MAX_NOTES && this.notes.add(text),
      },
      this.setup.mapping,
    );
  }
}
