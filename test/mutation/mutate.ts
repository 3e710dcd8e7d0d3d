// Seeded changes to a valid sample. Text is changed as Latin-1, so that every byte survives.

const below = (random, count) => Math.floor(random.uniform() * count);
const pick = (random, list) => list[below(random, list.length)];
const spliced = (bytes, start, end, insert) =>
  Buffer.concat([bytes.subarray(0, start), Buffer.from(insert, 'latin1'), bytes.subarray(end)]);

/** Mostly short. */
function spanOf(random, { length }) {
  const start = below(random, length);
  return [start, Math.min(length, start + 1 + below(random, pick(random, [2, 8, 64, length])))];
}

const flipBit = (random, bytes) => {
  const at = below(random, bytes.length);
  return spliced(bytes, at, at + 1, [bytes[at] ^ (1 << below(random, 8))]);
};
const truncate = (random, bytes) => bytes.subarray(0, below(random, bytes.length));
const dropSpan = (random, bytes) => spliced(bytes, ...spanOf(random, bytes), '');

function spliceSample(random, bytes, samples) {
  const other = pick(random, samples);
  return spliced(bytes, ...spanOf(random, bytes), other.subarray(...spanOf(random, other)));
}

function repeatSpan(random, bytes) {
  const [start, end] = spanOf(random, bytes);
  const span = bytes.toString('latin1', start, end);
  const copies = Math.min(pick(random, [1, 1, 1, 2, 5, 70, 2000]), Math.ceil(8192 / (span.length || 1)));
  return spliced(bytes, end, end, span.repeat(copies));
}

const FLOATS = [NaN, Infinity, -Infinity, 0, -1, 1e-320, 1e30, Number.MAX_VALUE, -Number.MAX_VALUE];

/** What breaks a length, a count or a measure, in any width and either byte order. */
function boundaryField(random, bytes) {
  const width = pick(random, [1, 2, 4, 4, 8]);
  const at = below(random, bytes.length) & -pick(random, [1, width]);
  const half = 1n << BigInt(8 * width - 1);
  const left = BigInt(bytes.length - at);
  const whole = pick(random, [0n, 1n, -1n, -2n, half, half - 1n, left, left + 1n, left - BigInt(width)]);
  const field =
    width >= 4 && random.uniform() < 0.4
      ? Buffer.from((width === 4 ? Float32Array : Float64Array).of(pick(random, FLOATS)).buffer)
      : Buffer.from(BigInt64Array.of(whole).buffer, 0, width);
  return spliced(bytes, at, at + width, random.uniform() < 0.7 ? field : field.reverse());
}

const NUMBERS =
  '0 -0 -1 0.5 255 65536 4294967296 9007199254740993 19999999 1e10 1e30 1e308 -1e308 1e999 1e-320';
const WORDS =
  'NaN Infinity .inf null true __proto__ constructor toString [] {} "" *a &a << #REF! &#0; \\u0000';
const SCRAPS = [...'<>"\'&*!?:;,-[]{}#\n\r\t\0\x1b\xff .e', '', ...WORDS.split(' ')];

const replaceToken = (pattern, choose) => (random, bytes) => {
  const tokens = [...bytes.toString('latin1').matchAll(pattern)];
  const token = pick(random, tokens);
  return token ? spliced(bytes, token.index, token.index + token[0].length, choose(random, tokens)) : bytes;
};
const TOKEN = /"[^"\n]*"|[\w.+-]+|[^\w\s]/g;
const another = (random, tokens) => pick(random, tokens)[0];

const ANY = [flipBit, truncate, dropSpan, spliceSample, repeatSpan];
export const BINARY = [...ANY, flipBit, boundaryField, boundaryField, boundaryField];
export const TEXT = [
  ...ANY,
  ...Array(3).fill(replaceToken(/-?\d[\d.e]*/g, (random) => pick(random, NUMBERS.split(' ')))),
  replaceToken(TOKEN, (random) => pick(random, SCRAPS)),
  replaceToken(/[\w.+-]+/g, (random) => pick(random, SCRAPS)),
  replaceToken(/[\w.+-]+/g, another),
  replaceToken(TOKEN, another),
  replaceToken(/.*\n/g, another),
];

/** One of the samples after one to four changes. Most get few, so that they pass the first checks. */
export function mutant(random, samples, changes) {
  let bytes = pick(random, samples);
  for (let left = pick(random, [1, 1, 1, 2, 2, 4]); left > 0; left--)
    bytes = pick(random, changes)(random, bytes, samples);
  return bytes;
}

/** As a socket may deliver them. */
export function cutUp(random, bytes) {
  const ends = [below(random, bytes.length), below(random, bytes.length), bytes.length].sort((a, b) => a - b);
  return ends.map((end, i) => bytes.subarray(ends[i - 1] ?? 0, end));
}
