// Small input that asks for much. How quickly it is refused is not judged here.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readGeoJson } from '../../src/formats/geojson/read.ts';
import { unpackLz4 } from '../../src/formats/mcap/lz4.ts';
import { readOsiRecording } from '../../src/formats/osi/trace-file.ts';
import { readOsm } from '../../src/formats/osm/read.ts';
import { RdbReader } from '../../src/formats/rdb/read.ts';
import { FramesCsvReader } from '../../src/formats/run/frames-csv.ts';
import { parseScenario } from '../../src/formats/scenario/read.ts';
import { readSumoPoly } from '../../src/formats/sumo/poly.ts';
import { CsvLines } from '../../src/formats/text/csv.ts';
import { decodeText } from '../../src/formats/text/decode.ts';
import { parseJson } from '../../src/formats/text/json.ts';
import { TRACI } from '../../src/formats/traci/wire.ts';
import { Campaign } from '../../src/main/campaigns/campaign.ts';
import { planRun } from '../../src/main/engine/plan.ts';
import { readEvents } from '../../src/main/runs/record-reader.ts';
import { Settings } from '../../src/main/service/settings.ts';
import { collector, mcapOf, osiFile, osiMoving, osiTime, rdbEntry, rdbMessage } from '../feeds/wire.ts';
import { hex } from '../modems/samples.ts';
import { scratchFolder, testWith, tool } from '../support/outside.ts';
import { multipolygon, osmWith, tag, way } from './samples.ts';
import { faultOf } from './support.ts';

const folder = scratchFolder();
const many = (length, make) => Array.from({ length }, (_, i) => make(i));
const saved = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
const BUILDING = tag('building', 'yes');
const aliased = (item, copies) => `[&a ${item}${', *a'.repeat(copies)}]`;
const frames = (text, file) => new FramesCsvReader(file, () => undefined).push(text);

test.each([
  ['deep JSON', readGeoJson, () => `\n${'['.repeat(99)}`, 'f:2:65: values are nested more than 64 deep'],
  [
    'wide JSON',
    parseJson,
    () => `[${'0,'.repeat(1e6)}0]`,
    'f:1:2000001: the JSON holds more than the limit of 1,000,000 values',
  ],
  [
    'many attributes',
    readOsm,
    () => `<osm ${many(1001, (i) => `a${i}=""`).join(' ')}/>`,
    'f:1: an element has more than the limit of 1,000 attributes',
  ],
  [
    'a long shape',
    readSumoPoly,
    () => `<shapes><poly id="a" shape="${'0 '.repeat(1e7)}"/></shapes>`,
    'f:1: <poly> is past the limit of 10,000,000',
  ],
  [
    'many lines',
    decodeText,
    () => Buffer.alloc(20_000_001, '\r'),
    'f: the file has more than the limit of 20,000,000 lines',
  ],
  [
    'a way that many share',
    readOsm,
    () =>
      osmWith(
        way(
          1,
          many(1e4, (i) => 1 + (i % 4)),
        ),
        ...many(501, (i) => multipolygon(i, [[1, '']], BUILDING)),
      ),
    /^f: "relation\/\d+": .* 5,000,000 points/,
  ],
  [
    'rings to nest',
    readOsm,
    () =>
      osmWith(
        way(
          'a',
          many(60_001, (i) => 1 + (i % 4)),
        ),
        ...many(4000, (i) => way(i, [5, 6, 7, 5])),
        multipolygon(1, [['a', ''], ...many(4000, (i) => [i, ''])], BUILDING),
      ),
    /^f: "relation\/1": .* steps to nest/,
  ],
  [
    'aliases of a long text',
    parseScenario,
    () => `a: ${aliased('x'.repeat(2 ** 17), 600)}`,
    /^f:1:\d+: a\[511\]: aliases expand to over 64 MB/,
  ],
  [
    'aliases of wrong values',
    parseScenario,
    () => `version: 1\nscene: {roads: ${aliased(`{centerline: ${aliased('[0, 9e9]', 999)}}`, 1500)}}`,
    /^f:2:\d+: scene.roads\[0\].centerline\[0\]\[1\]: must be at most/,
  ],
  [
    'many links',
    frames,
    () => `time_s,link,seq,received,rssi_dbm\n${many(1001, (i) => `1,${i},1,1,-70\n`).join('')}`,
    'f:1002: link: "1000" is not within the limit',
  ],
  [
    'a level that no sum holds',
    frames,
    () => 'time_s,seq,received,rssi_dbm\n1,1,1,-1e308\n',
    'f:2: rssi_dbm: "-1e308" is not within',
  ],
])('%s is refused at its place', (_, read, make, message) =>
  expect(faultOf(() => read(make(), 'f'))).toMatch(message),
);

test('brackets and commas in JSON text count for nothing', () => {
  const value = ['[,'.repeat(99), '\\"['.repeat(99), '\\', 1];
  expect(parseJson(JSON.stringify(value), 'f', 4)).toEqual(value);
});

test('a quoted cell of many lines is one row, wherever the text is cut', () => {
  const row = `1,"${'""\n'.repeat(9000)}",2`;
  const [lines, rows] = [new CsvLines('f'), []];
  for (const piece of [row.slice(0, 999), `${row.slice(999)}\n5" disk\n`])
    lines.push(piece, (one) => rows.push(one));
  expect([rows, lines.line]).toEqual([[row, '5" disk'], 9003]);
});

test.each([
  ['buildings: [{ outline: [[0, 0], [1.9e7, 0], [0, 1.9e7]] }]', /buildings\[0\]: .* 3,000,000 scatterers/],
  ['vegetation: [{ outline: [[0, 0], [1e6, 1e6], [1e6, 1000009]] }]', /vegetation\[0\]: .* trials/],
  [`roads: ${aliased('{ centerline: [[-1.9e7, 0], [1.9e7, 0]] }', 2)}`, /roads\[2\]: .* 100,000 km/],
  [`buildings: ${aliased('{ outline: [[5, 5], [6, 5], [6, 6]] }', 2300)}`, /buildings\[\d+\]: .* overlaps/],
])('a scene that cannot be filled is refused before its run (%#)', (scene, message) => {
  const text = `version: 1\nscene: { ${scene} }\nlinks: [{ tx: { position: [0, 0] }, rx: { position: [9, 0] }, channel: { model: geometric, parameters: { roadside: { discretePerM: 0, diffusePerM: 0 } } } }]`;
  const loaded = { scenario: parseScenario(text, 'f'), text, file: 'f', warnings: [] };
  expect(faultOf(() => planRun(loaded, {}))).toMatch(new RegExp(`^f:2:\\d+: scene.${message.source}`));
});

test('a campaign has a bounded sweep', async () => {
  const sweep = many(101, (i) => `a${i}: [1]`).join(', ');
  const file = saved(
    'campaign.yaml',
    `version: 1\nscenario: one-path\nlimits: [{ maxPer: 0 }]\nsweep: { ${sweep} }`,
  );
  await expect(Campaign.load(file)).rejects.toThrow(':4:1: sweep: may have at most 100 keys');
});

test('events that are all damaged are refused, and oversize settings are set aside', async () => {
  saved('events.jsonl', '\n{'.repeat(10_001));
  await expect(readEvents(folder)).rejects.toThrow('events.jsonl:10002: more than 10,000 lines are damaged');
  saved('settings.json', `{"version":1,"theme":"dark"}${' '.repeat(2 ** 20)}`);
  expect(new Settings(folder)).toMatchObject({
    values: { theme: 'system' },
    warnings: [expect.stringContaining('kept as')],
  });
});

const TRUTH = Buffer.concat([osiTime(1), osiMoving(1, { size: [4, 2, 1.5], x: 7, y: 0 })]);
const readMcap = async (compression, pack, messages = [TRUTH]) =>
  readOsiRecording(
    await mcapOf([['osi3.GroundTruth', messages]], (chunk) => ({ compression, compressedData: pack(chunk) })),
    'f',
  );

testWith(tool('zstd'), tool('lz4'))("MCAP chunks from the formats' own programs are read", async () => {
  for (const [program, ...flags] of [['zstd'], ['lz4'], ['lz4', '-BX', '-BD', '-B4']]) {
    const { frames } = await readMcap(
      program,
      (input) => execFileSync(program, ['-qc', ...flags], { input }),
      many(60, () => TRUTH),
    );
    expect(frames.map(({ vehicles }) => vehicles[0].x)).toEqual(many(60, () => 7));
  }
  const input = Buffer.from(many(40_000, (i) => i % 977).join());
  expect(input.equals(unpackLz4(execFileSync('lz4', ['-qc', '-BD', '-B4'], { input }), input.length))).toBe(
    true,
  );
});

test.each([
  ['lz4', 'a false length', hex('04224d18 4070df ffffffff 80')],
  ['lz4', 'a long match', hex(`04224d18 4070df 07010000 1f61 0100 ${'ff'.repeat(256)} 00 1061 00000000`)],
  [
    'zstd',
    'long matches',
    hex(
      `28b52ffd 0058 800000 ${'61'.repeat(16)} 44 53 07 00 f530 54 000034 ${'ff'.repeat(60_000)} 01 010000`,
    ),
  ],
])('an MCAP chunk in %s with %s is refused', (compression, _, bytes) =>
  expect(readMcap(compression, () => bytes)).rejects.toThrow(/^f: the MCAP data is damaged/),
);

test.each([
  [1, 2 ** 28 + 1, 'f: byte 8: unpacked, a chunk is larger than the limit of 256 MB'],
  [17, 2 ** 28, 'f: byte 792: unpacked, the file is larger than the limit of 4096 MB'],
])('%i MCAP chunks of %i bytes are refused unread', (count, size, message) => {
  const chunk = hex(`06 2800000000000000 ${'00'.repeat(40)}`);
  chunk.writeUInt32LE(size, 25);
  const bytes = Buffer.concat([hex('894d434150300d0a'), ...many(count, () => chunk)]);
  expect(faultOf(() => readOsiRecording(bytes, 'f'))).toBe(message);
});

test('lists in OSI, RDB and TraCI have an end', () => {
  const objects = Buffer.alloc(2 * 1_000_001, hex('2a00'));
  expect(faultOf(() => readOsiRecording(osiFile([Buffer.concat([osiTime(1), objects])]), 'f'))).toMatch(
    /^f: message 1: .* 1,000,000 objects/,
  );
  const sink = collector();
  new RdbReader(sink).push(
    Buffer.concat(
      [16_385, 16_384].map((count) =>
        rdbMessage(
          count,
          many(count, () => rdbEntry(2)),
        ),
      ),
    ),
  );
  expect([sink.faults.length, sink.frames.map(({ timeS }) => timeS)]).toEqual([1, [16_384]]);
  const step = hex('00000000 07 02 00 00000000 00000001 00 00000000 9b 00000000 a4 06 7fffffff');
  expect(() => TRACI.step.read(step)).toThrow('more than 500,000 vehicles');
});
