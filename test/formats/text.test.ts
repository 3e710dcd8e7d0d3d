import { expect, test } from 'vitest';
import { decodeText } from '../../src/formats/text/decode.ts';
import { quote } from '../../src/formats/text/wording.ts';
import { faultOf } from './support.ts';

const TEXT = 'name: Große Straße 🚗\nseed: 1\n';
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const ENCODERS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-32LE': utf32,
  'UTF-32BE': (text) => utf32(text).swap32(),
};

test.each(Object.entries(ENCODERS))('reads %s, with or without a mark, with any line ends', (_, encode) => {
  for (const mark of ['', '\uFEFF']) {
    for (const end of ['\n', '\r\n', '\r']) {
      const decoded = decodeText(encode(mark + TEXT.replaceAll('\n', end)), 'f');
      expect(decoded).toMatchObject({ text: TEXT, guessed: false });
    }
  }
});

test('follows the encoding that XML declares', () => {
  const bytes = Buffer.from('<?xml version="1.0" encoding="windows-1251"?><a b="\xcc\xe8\xf0"/>', 'latin1');
  expect(decodeText(bytes, 'f')).toMatchObject({ text: expect.stringContaining('Мир'), guessed: false });
});

test('says when it has guessed a code page', () => {
  const decoded = decodeText(Buffer.from('name: Stra\xdfe \x80', 'latin1'), 'f');
  expect(decoded).toMatchObject({ text: 'name: Straße €', guessed: true });
});

test('one stray byte does not spoil the UTF-8 around it', () => {
  const bytes = Buffer.concat([Buffer.from('Größe Höhe '), Uint8Array.of(0xe9)]);
  expect(decodeText(bytes, 'f')).toMatchObject({ text: 'Größe Höhe é', guessed: true });
});

test.each([
  ['Größe der Straße', '4772f6df65206465722053747261df65'],
  [
    'Перекрёсток на проспекте при плохой видимости',
    'cfe5f0e5eaf0b8f1f2eeea20ede020eff0eef1efe5eaf2e520eff0e820efebeef5eee920e2e8e4e8eceef1f2e8',
  ],
  ['表参道の交差点', '955c8e5193b982cc8cf08db7935f'],
  ['Улица Мира', 'd3ebe8f6e020cce8f0e0'],
  ['洗足表オガ', '90f491ab955c8349834b'],
  ['北京交叉路口', 'b1b1bea9bdbbb2e6c2b7bfda'],
  ['서울 교차로', 'bcadbfef20b1b3c2f7b7ce'],
])('finds the code page of %s among English keys', (name, hex) => {
  const bytes = Buffer.concat([
    Buffer.from('version: 1\nname: '),
    Buffer.from(hex, 'hex'),
    Buffer.from('\n'),
  ]);
  expect(decodeText(bytes, 'f').text).toBe(`version: 1\nname: ${name}\n`);
});

test('refuses binary data', () => {
  expect(faultOf(() => decodeText(Uint8Array.of(1, 2, 3, 0, 9, 9, 9, 9), 'f'))).toContain('binary data');
});

test('quoted text cannot steer a terminal', () => {
  expect(quote('a\x1b[2J\x9b\n')).toBe('"a\\u001b[2J\\u{9b}\\n"');
});
