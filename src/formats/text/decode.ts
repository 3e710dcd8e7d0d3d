import { InputError } from '../../core/input-error.ts';
import { guessText, tryDecode } from './code-pages.ts';
import { countOf } from './wording.ts';

export interface DecodedText {
  /** With every line end as LF and no byte-order mark. */
  text: string;
  encoding: string;
  /** True where nothing in the file names its code page, so letters outside ASCII may be wrong. */
  guessed: boolean;
}

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Which of each four bytes are zero when mostly-ASCII text is stored in a wide encoding. */
const ZERO_PATTERNS: Partial<Record<string, string>> = {
  x000: 'utf-32le',
  '000x': 'utf-32be',
  x0x0: 'utf-16le',
  '0x0x': 'utf-16be',
};

export const NOT_TEXT = 'this is binary data, not a text file';
const MAX_LINES = 20_000_000;

function wideEncoding(bytes: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  if (marked) return marked[0];
  const groups = Math.min(bytes.length >> 2, 1024);
  const zeros = [0, 0, 0, 0];
  for (let i = 0; i < 4 * groups; i++) if (bytes[i] === 0) zeros[i % 4]++;
  return ZERO_PATTERNS[zeros.map((count) => (count > groups / 2 ? '0' : 'x')).join('')];
}

/** TextDecoder has no UTF-32. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const pieces: string[] = [];
  for (let offset = 0; offset + 4 <= bytes.length;) {
    const codePoints: number[] = [];
    for (; offset + 4 <= bytes.length && codePoints.length < 8192; offset += 4) {
      const codePoint = view.getUint32(offset, littleEndian);
      codePoints.push(codePoint > 0x10ffff ? 0xfffd : codePoint);
    }
    pieces.push(String.fromCodePoint(...codePoints));
  }
  return pieces.join('');
}

function declaredXmlEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  return /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1].toLowerCase();
}

function decodeBytes(bytes: Uint8Array): DecodedText | undefined {
  const wide = wideEncoding(bytes);
  if (wide) {
    const text = wide.startsWith('utf-32')
      ? decodeUtf32(bytes, wide === 'utf-32le')
      : new TextDecoder(wide).decode(bytes);
    return { text, encoding: wide, guessed: false };
  }
  if (bytes.subarray(0, 4096).includes(0)) return undefined;

  // UTF-8 goes first: editors convert to it and leave the old declaration, and other text is rarely valid UTF-8.
  const declared = declaredXmlEncoding(bytes);
  for (const encoding of declared && !declared.startsWith('utf') ? ['utf-8', declared] : ['utf-8']) {
    const text = tryDecode(bytes, encoding);
    if (text !== undefined) return { text, encoding, guessed: false };
  }
  const guess = guessText(bytes);
  return guess && { ...guess, guessed: true };
}

/** Readers keep something for each line, and a small gzip file can hold 256 million of them. */
function hasTooManyLines(text: string): boolean {
  if (text.length <= MAX_LINES) return false;
  return ['\n', '\r'].some((lineEnd) => {
    let lines = 0;
    for (let at = 0; (at = text.indexOf(lineEnd, at) + 1) > 0;) if (++lines > MAX_LINES) return true;
    return false;
  });
}

/** Turns the bytes of a user's text file into a string, whatever saved it. */
export function decodeText(bytes: Uint8Array, file: string): DecodedText {
  const decoded = decodeBytes(bytes);
  if (!decoded) throw new InputError(NOT_TEXT, { file });
  if (hasTooManyLines(decoded.text))
    throw new InputError(`the file has more than the limit of ${countOf(MAX_LINES, 'line')}`, { file });
  return { ...decoded, text: normaliseText(decoded.text) };
}

/** Without byte-order marks, a DOS end-of-file mark or carriage returns. */
export function normaliseText(text: string): string {
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return body.replace(/^\uFEFF+/, '').replace(/\r\r\n|\r\n?/g, '\n');
}

export function encodingWarnings({ encoding, guessed }: DecodedText, file: string): string[] {
  const advice = 'If names look wrong, save the file as UTF-8.';
  return guessed ? [`${file}: the text is not valid UTF-8 and was read as ${encoding}. ${advice}`] : [];
}
