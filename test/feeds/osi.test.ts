import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import lz4 from 'lz4js';
import { expect, test } from 'vitest';
import { projector, utmProjection } from '../../src/formats/frame.ts';
import { EsminiReader } from '../../src/formats/osi/esmini.ts';
import { readOsiRecording } from '../../src/formats/osi/trace-file.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { importScenario } from '../../src/main/importing/import.ts';
import { inspectFile } from '../../src/main/importing/inspect.ts';
import { data, dataPath, scratchFolder, testWith } from '../support/outside.ts';
import {
  collector,
  doubles,
  esminiDatagrams,
  integer,
  mcapOf,
  nested,
  osiBase,
  osiFile,
  osiMoving,
  osiTime,
} from './wire.ts';

const folder = scratchFolder();
const [ESMINI, VIEW] = ['esmini-pedestrian.osi', 'minimal-sensorview.osi'].map((name) =>
  dataPath('scenes', name),
);
const close = (values) => values.map((value) => expect.closeTo(value, 2));
const saved = (name, bytes) => (writeFileSync(join(folder, name), bytes), join(folder, name));

function messagesOf(bytes) {
  const messages = [];
  for (let at = 0; at < bytes.length;)
    messages.push(bytes.subarray(at + 4, (at += 4 + bytes.readUInt32LE(at))));
  return messages;
}

const CAR = { size: [4, 2, 1.5], y: 0 };
const SCENERY = [
  nested(
    4,
    nested(1, integer(1, 7)),
    nested(
      2,
      ...osiBase(
        { size: [0, 0, 9], x: 10, y: 20, yaw: Math.PI / 2 },
        doubles(4, 0, 0),
        doubles(4, 8, 0),
        doubles(4, 0, 6),
      ),
    ),
    nested(3, integer(1, 3)),
  ),
  nested(
    4,
    nested(1, integer(1, 8)),
    nested(2, ...osiBase({ size: [6, 6, 12], x: 30, y: 9 })),
    nested(3, integer(1, 7)),
  ),
  nested(7, nested(1, integer(1, 9)), nested(2, ...osiBase({ size: [0.3, 0.3, 0.3], x: 5, y: 5 }))),
];
const drive = (...first) =>
  [0, 1, 2].map((s) =>
    Buffer.concat([
      osiTime(s),
      ...(s ? [] : first),
      osiMoving(1, { ...CAR, x: 10 * s }),
      osiMoving(2n ** 63n + 1n, { ...CAR, x: 50 }),
    ]),
  );

testWith(data('scenes'))("esmini's trace gives the answers of protoc", async () => {
  const { frames, reader } = readOsiRecording(readFileSync(ESMINI), ESMINI);
  expect([reader.kind, frames.length, frames[0].timeS, frames[433].timeS]).toEqual([
    'GroundTruth',
    434,
    0,
    14.288999999,
  ]);
  const ends = [frames[0], frames[433]].flatMap(({ vehicles }) => vehicles.flatMap(({ x, y }) => [x, y]));
  expect(ends).toEqual(close([42.699, -69.878, 35.678, -23.57, 31.945, -23.183, 23.11, -16.087]));
  const { id, lengthM, widthM, heightM, headingRad, velocityMps } = frames[0].vehicles[0];
  expect([id, lengthM, widthM, heightM, headingRad, ...velocityMps]).toEqual([
    '0',
    ...close([5.04, 2, 1.5, 1.7763, -2.04, 9.79]),
  ]);
  const packed = saved('any-name', gzipSync(readFileSync(ESMINI)));
  expect(await inspectFile(packed)).toMatchObject({
    format: 'osi',
    vehicles: 2,
    persons: 1,
    samples: 868,
    buildings: 0,
  });

  const out = join(folder, 'esmini.yaml');
  expect(await importScenario({ traffic: ESMINI, tx: '0', rx: '1', out })).toMatchObject({ vehicles: 2 });
  const [car] = (await loadScenario(out)).scenario.scene.vehicles;
  expect([car.lengthM, ...car.waypoints[0]]).toEqual(close([5.04, 0, 42.699, -69.878, 101.77]));
});

testWith(data('scenes'))('a SensorView is told from its content, and reads the same from MCAP', async () => {
  const bytes = readFileSync(VIEW);
  const { frames, reader } = readOsiRecording(bytes, VIEW);
  expect([reader.kind, frames.length, frames[0].timeS, frames[19].timeS]).toEqual(['SensorView', 20, 0.1, 2]);
  const xOf = (key) =>
    [0, 19].map((i) => frames[i].vehicles.find(({ id, name }) => [id, name].includes(key)).x);
  expect([...xOf('113'), ...xOf('host'), ...xOf('250')]).toEqual(close([0, 19, 0, 19, 10, 30.9]));

  const topics = [
    ['other.Image', [Buffer.from('x')]],
    ['osi3.SensorView', messagesOf(bytes)],
  ];
  for (const compress of [
    undefined,
    (chunk) => ({ compression: 'lz4', compressedData: Uint8Array.from(lz4.compress(chunk)) }),
  ]) {
    const mcap = await mcapOf(topics, compress);
    expect(readOsiRecording(mcap, 'a.mcap')).toMatchObject({
      frames,
      warnings: [expect.stringContaining('other.Image')],
    });
    expect(await inspectFile(saved('trace.mcap', mcap))).toMatchObject({
      format: 'mcap',
      vehicles: 2,
      samples: 40,
    });
  }
});

testWith(data('scenes'))("esmini's datagrams are joined, and a message with a gap is dropped", () => {
  const [first, second, third] = messagesOf(readFileSync(ESMINI));
  const sink = collector();
  const reader = new EsminiReader(sink);
  const pieces = esminiDatagrams(first);
  expect(pieces.map((piece) => piece.readInt32LE(0))).toEqual([1, 2, -3]);
  const sent = [
    ...pieces,
    pieces[0],
    pieces[2],
    ...esminiDatagrams(second),
    pieces[0],
    ...esminiDatagrams(third, 100),
  ];
  for (const datagram of sent) reader.pushDatagram(datagram);
  expect(sink.frames.map(({ timeS }) => timeS)).toEqual(close([0, 0.033, 0.066]));
  expect(sink.faults).toHaveLength(2);
});

test('scenery and 64-bit ids are imported', async () => {
  const [traffic, out] = [saved('scenery.osi', osiFile(drive(...SCENERY))), join(folder, 'scenery.yaml')];
  expect(await importScenario({ traffic, tx: '1', rx: '9223372036854775809', out })).toMatchObject({
    buildings: 1,
    trees: 1,
  });
  const { buildings, poles } = (await loadScenario(out)).scenario.scene;
  expect(buildings).toMatchObject([
    {
      heightM: 9,
      outline: [
        [10, 20],
        [10, 28],
        [4, 20],
      ],
    },
  ]);
  expect(poles).toMatchObject([{ kind: 'signal', position: [5, 5] }]);
});

testWith(data('scenes'))('a projection and its offset put a trace on a map', async () => {
  // The crossing, in UTM, as pyproj has it.
  const offset = nested(20, doubles(1, 393785.39 + 296.18, 5814580.28 + 297.36, 0));
  const traffic = saved('utm.osi', osiFile(drive(nested(14, Buffer.from(utmProjection(33))), offset)));
  const out = join(folder, 'utm.yaml');
  await importScenario({
    map: dataPath('scenes', 'neukolln.osm'),
    traffic,
    tx: '1',
    rx: '9223372036854775809',
    out,
  });
  const { georeference, vehicles } = (await loadScenario(out)).scenario.scene;
  const [x, y] = projector(georeference).toMetres([13.4405713, 52.4737699]);
  expect(Math.hypot(vehicles[0].waypoints[0][1] - x, vehicles[0].waypoints[0][2] - y)).toBeLessThan(0.03);
});

test('a file that is cut short is read up to there, and one without OSI is refused', async () => {
  const whole = osiFile(drive(...SCENERY));
  expect(readOsiRecording(whole.subarray(0, -5), 'a.osi')).toMatchObject({
    frames: { length: 2 },
    warnings: [expect.stringContaining('cut short')],
  });
  const images = await mcapOf([['other.Image', [Buffer.from('x')]]]);
  expect(() => readOsiRecording(images, 'a.mcap')).toThrow(/a\.mcap: no topic holds osi3/);
});
