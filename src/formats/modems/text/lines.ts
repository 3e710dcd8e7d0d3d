import type { ModemFrame } from '../../../core/analysis/reception/frame.ts';
import type { Decoder, DecoderSink } from '../decoder.ts';

/** `other` is a line that belongs to the format and holds no frame, such as a header. */
export type LineReader = (line: string) => ModemFrame | 'other' | undefined;

export const MAX_LINE_CHARACTERS = 1 << 16;
// eslint-disable-next-line no-control-regex
const TERMINAL_CODES = /\x1b\[[\d;?]{0,20}[a-z]|[\0\uFEFF]/gi;

/** Cuts UTF-8 into lines at CR, LF or both. */
export class LineDecoder implements Decoder {
  private readonly utf8 = new TextDecoder();
  private rest = '';
  private isOverlong = false;
  private afterReturn = false;
  private line = 0;

  constructor(
    private readonly sink: DecoderSink,
    private readonly readLine: LineReader,
  ) {}

  push(bytes: Uint8Array): void {
    let text = this.utf8.decode(bytes, { stream: true });
    if (text === '') return;
    if (this.afterReturn && text.startsWith('\n')) text = text.slice(1);
    this.afterReturn = text.endsWith('\r');
    const lines = text.split(/\r\n?|\n/);
    lines[0] = this.rest + lines[0];
    this.rest = lines.pop() as string;
    for (const line of lines) this.take(line);
    if (this.rest.length <= MAX_LINE_CHARACTERS) return;
    this.sink.skipped(this.rest.length, this.line + 1);
    [this.rest, this.isOverlong] = ['', true];
  }

  /** A line without its end may have lost digits, so it is never read. */
  end(): void {
    if (this.rest.trim() !== '') this.sink.skipped(this.rest.length, this.line + 1);
    [this.rest, this.isOverlong] = ['', false];
  }

  private take(raw: string): void {
    this.line++;
    const isTooLong = this.isOverlong || raw.length > MAX_LINE_CHARACTERS;
    this.isOverlong = false;
    const line = raw.replace(TERMINAL_CODES, '');
    if (/^[\s,;|"]*$/.test(line)) return;
    const reading = isTooLong ? undefined : this.readLine(line);
    if (reading === undefined) {
      if (!/^[\s"]*#/.test(line)) this.sink.skipped(raw.length + 1, this.line);
    } else if (reading !== 'other') this.sink.frame(reading);
  }
}
