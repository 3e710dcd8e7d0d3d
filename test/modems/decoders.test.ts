import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MODEM_FORMATS } from '../../src/api/modems.ts';
import { createDecoder, recogniseFormat } from '../../src/formats/modems/formats.ts';
import { decodeLog } from '../../src/formats/modems/log.ts';
import { scratchFolder, testWith, tool } from '../support/outside.ts';
import { c2p, fieldtest, hex, int16s, llc, mappingOf, SAMPLES } from './samples.ts';
import { cutAt, decode, dot11, its6, pcap, SENDER, tshark } from './support.ts';

const folder = scratchFolder();
const seen = ({ frames }) => frames.map(({ seq, rssiDbm }) => [seq, rssiDbm]);
const THREE = [
  [1, -71],
  [2, -72],
  [3, -73],
];

test.each(Object.keys(SAMPLES))(
  '%s is recognised, and read after boot noise wherever it is cut',
  (format) => {
    const bytes = Buffer.concat([Buffer.from('U-Boot 2020\r\n\xff\x00ITS\r\n', 'latin1'), SAMPLES[format]]);
    expect(recogniseFormat([bytes], mappingOf(format)).format).toBe(format);
    const everyByte = [...bytes.keys()];
    for (const places of [everyByte, ...everyByte.map((at) => [at])])
      expect(seen(decode(format, cutAt(bytes, places), mappingOf(format)))).toEqual(THREE);
  },
);

test.each(Object.keys(SAMPLES))('%s, cut short anywhere, gives only frames that were sent', (format) => {
  for (const end of SAMPLES[format].keys()) {
    const frames = seen(decode(format, [SAMPLES[format].subarray(0, end)], mappingOf(format)));
    expect(frames).toEqual(THREE.slice(0, frames.length));
  }
});

test.each(Object.keys(MODEM_FORMATS))('%s keeps a bounded part of endless junk', (format) => {
  let skipped = 0;
  const decoder = createDecoder(
    format,
    { frame() {}, note() {}, skipped: (bytes) => (skipped += bytes) },
    mappingOf(format),
  );
  for (let i = 0; i < 32; i++) decoder.push(Buffer.alloc(1 << 15, '"a{ITS'));
  expect(2 ** 20 - skipped).toBeLessThanOrEqual(1 << 16);
});

test('an ESP32 record that is cut anywhere costs no other record', () => {
  const [first, second, third] = [1, 2, 3].map((seq) => its6(seq, -70 - seq, dot11(seq)));
  for (const end of second.keys()) {
    const bytes = Buffer.concat([first, second.subarray(0, end), third]);
    expect(seen(decode('esp32', cutAt(bytes, [...bytes.keys()])))).toEqual([THREE[0], THREE[2]]);
  }
});

test('half dB, unused antennas, markers and failed checksums', () => {
  const stack = Buffer.concat([
    hex('b4 00 00 0a'),
    int16s(-161, 0, -204, 0),
    Buffer.alloc(20),
    hex('ffffffffffff 04e548000001 88b5 00000009'),
  ]);
  const banner = Buffer.concat([hex('0201'), Buffer.alloc(60, 'v')]);
  expect(decode('pcap', [pcap(158, [banner, stack])]).frames).toMatchObject([
    { sender: SENDER, seq: 9, rssiDbm: -80.5, noiseDbm: -102, rateMbps: 6 },
  ]);
  expect(decode('cohda-llc', [llc(52, 1, [-100, -90], 0)]).frames).toMatchObject([{ outcome: 'corrupt' }]);
  expect(seen(decode('esp32', [its6(1, -128, dot11(1))]))).toEqual([[1, NaN]]);
  expect(seen(decode('cohda-fieldtest', [fieldtest(1, -80, -75, -99)]))).toEqual([[1, -75]]);
  expect(seen(decode('json-lines', ['{"seq":1,"rssi":9}\n']))).toEqual([[1, NaN]]);
  const mapping = { columns: { seq: 2, rssi: 1, fcsOk: 3 }, dbPerUnit: 0.5, noValue: [-200] };
  expect(decode('columns', ['-141 1 ok\n-200 2 ok\n-20 3 bad\n'], mapping).frames).toMatchObject([
    { rssiDbm: -70.5 },
    { rssiDbm: NaN },
    { outcome: 'corrupt' },
  ]);
  expect(decode('c2p', [c2p(5)]).frames).toMatchObject([
    {
      seq: 5,
      rssiDbm: -75,
      noiseDbm: -95,
      rateMbps: 6,
      speedMps: 10,
      timeS: Date.UTC(2004, 0, 1) / 1000 + 100.5,
      position: { latDeg: 47.696 },
    },
  ]);
});

test("gr-ieee802-11's SNR is not taken for a level", () => {
  const { frames, notes } = decode('pcap', [
    pcap(127, [Buffer.concat([hex('0000 1100 6e080000 00 0c b2000000 1e 00 01'), dot11(1)])]),
  ]);
  expect(frames).toMatchObject([{ rssiDbm: NaN, snrDb: 30 }]);
  expect(notes).toHaveLength(1);
});

test('a pattern that cannot work is refused with its cause', () => {
  expect(() => decode('pattern', [], { pattern: '{sqe} {rssi}' })).toThrow('did you mean {seq}?');
  expect(() => decode('pattern', [], { pattern: '{seq}{rssi}' })).toThrow('parts them');
});

testWith(tool('tshark'))('radiotap alignment agrees with tshark for any set of fields', () => {
  // Every byte differs, so a field that is read in the wrong place shows. The second word holds an antenna's level.
  const usable = [0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 18, 19, 20, 21, 22, 23, 24, 27];
  const packets = fc.sample(fc.subarray(usable), { seed: 5, numRuns: 200 }).map((bits) => {
    const header = Buffer.from(Array.from({ length: 124 }, (_, i) => 255 - i));
    header.writeUInt32LE(124 << 16, 0);
    header.writeInt32LE(
      bits.reduce((word, bit) => word | (1 << bit), (1 << 29) | (1 << 31)),
      4,
    );
    header.writeUInt32LE(1 << 5, 8);
    return Buffer.concat([header, dot11(1)]);
  });
  const file = join(folder, 'fields.pcap');
  writeFileSync(file, pcap(127, packets));
  const levels = tshark(file, ['radiotap.dbm_antsignal']).map(([text]) => text.split(',').map(Number));
  expect(decode('pcap', [pcap(127, packets)]).frames.map((f) => [f.rssiDbm, f.antennasDbm[0]])).toEqual(
    levels.map((each) => [each[0], each.at(-1)]),
  );
});

test('rows as a spreadsheet saves them', () => {
  const read = (...rows) => decodeLog(Buffer.from(['time;seq;rssi', ...rows].join('\n')), 'log').frames;
  const timeS = Date.UTC(2025, 2, 14, 10) / 1000;
  const rows = [
    '14.03.2025 10:00:00;999;-70,5',
    '03/14/2025 10:00:00;1.000;−71',
    '14 Mar 2025 10:00:00;1,001;-72',
  ];
  expect(read(...rows, 'Total;3000;-213,5')).toMatchObject([999, 1000, 1001].map((seq) => ({ timeS, seq })));
  expect(() => read('01/02/2025 10:00:00;1;-70')).toThrow('log:2: "01/02/2025');
});
