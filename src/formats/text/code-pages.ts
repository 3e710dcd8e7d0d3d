// Text that is not UTF-8 and does not say what it is.
import { analyse } from 'chardet';

const DETECTOR_SAMPLE_BYTES = 1 << 16;
/** The detector goes by statistics, and a name or two give it none. */
const DETECTOR_LEAST_BYTES = 200;
const WESTERN = 'windows-1252';

/** What a few words look like when they are read in the right code page. The first that fits is taken. */
const TELLTALES: [encoding: string, words: Pick<RegExp, 'test'>][] = [
  ['windows-1251', /^(?:[А-ЯЁ]?[а-яё]+(?: |$))+$/],
  ['shift_jis', /^(?=.*[ぁ-ヶ])[ ぁ-ヶー、。\p{sc=Han}]+$/u],
  // Chinese reads as Hangul too, but with final consonants that Korean names hardly have.
  [
    'euc-kr',
    {
      test: (words) => /^[ \u1100-\u1175\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]+$/.test(words.normalize('NFD')),
    },
  ],
  ['gbk', /^[ ，、。\p{sc=Han}]+$/u],
];

/** Undefined if the encoding is unknown or the bytes do not follow it. */
export function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    // Streaming, because Node's one-shot path reads Windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true });
    if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Whether the bytes are UTF-8 but for a few, as when a word from another file was pasted in. */
function isMostlyUtf8(text: string): boolean {
  const sample = text.slice(Math.max(0, text.search(/\P{ASCII}/u))).slice(0, DETECTOR_SAMPLE_BYTES);
  const broken = sample.match(/\uFFFD/g)?.length ?? 0;
  return (sample.match(/\P{ASCII}/gu)?.length ?? 0) - broken > 2 * broken;
}

function likelyCodePages(bytes: Uint8Array): string[] {
  const start = bytes.findIndex((byte) => byte > 0x7f);
  const sample = Array.from(bytes.subarray(start, start + DETECTOR_SAMPLE_BYTES), (byte) =>
    String.fromCharCode(byte),
  );
  // Latin scripts have single accents among ASCII letters. Others have whole words outside ASCII, and only
  // those go to the detector, which the English keys and markup would mislead.
  const words = sample.join('').match(/(?:[\x80-\xff][\x40-\xff])+[\x80-\xff]?/g) ?? [];
  const foreign = words.filter((word) => word.length >= 4);
  if (2 * foreign.length < words.length || foreign.length === 0) return [WESTERN];
  const distinct = Uint8Array.from([...new Set(foreign)].join(' '), (character) => character.charCodeAt(0));
  const isShort = distinct.length < DETECTOR_LEAST_BYTES;
  const told = TELLTALES.filter(
    ([encoding, fits]) => isShort && fits.test(tryDecode(distinct, encoding) ?? ''),
  );
  const names = analyse(distinct)
    .filter(({ confidence, name }) => confidence > 0 && !name.startsWith('UTF'))
    .map(({ name }) => name.toLowerCase());
  return [...told.map(([encoding]) => encoding), ...names, WESTERN];
}

/** The length of the UTF-8 character that begins here; 0 if none does. */
function utf8LengthAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = lead < 0x80 ? 1 : lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  for (let i = 1; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Reads the stray bytes as Western letters, so that a pasted name stays the same name. */
function mendedUtf8(bytes: Uint8Array): string {
  const encoder = new TextEncoder();
  const letters = Array.from({ length: 256 }, (_, byte) =>
    encoder.encode(tryDecode(Uint8Array.of(byte), WESTERN)),
  );
  const mended = new Uint8Array(3 * bytes.length);
  let filled = 0;
  for (let at = 0; at < bytes.length;) {
    const end = at + utf8LengthAt(bytes, at);
    if (end === at) for (const byte of letters[bytes[at++]]) mended[filled++] = byte;
    while (at < end) mended[filled++] = bytes[at++];
  }
  return new TextDecoder().decode(mended.subarray(0, filled));
}

export function guessText(bytes: Uint8Array): { text: string; encoding: string } | undefined {
  if (isMostlyUtf8(new TextDecoder().decode(bytes))) return { text: mendedUtf8(bytes), encoding: 'utf-8' };
  for (const encoding of likelyCodePages(bytes)) {
    const text = tryDecode(bytes, encoding);
    if (text !== undefined) return { text, encoding };
  }
  return undefined;
}
