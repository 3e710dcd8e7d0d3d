import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RdbReader } from '../../src/formats/rdb/read.ts';
import { encodeRdb } from '../../src/formats/rdb/write.ts';
import { collector, rdbCoordinate, rdbEntry, rdbMessage, rdbObject } from './wire.ts';

const NORTH = Math.PI / 2;
const close = (values) => values.map((value) => expect.closeTo(value, 5));
const EGO = {
  ...{ id: 1, name: 'Ego', geometry: [4.5, 1.75, 1.5, 1.25, 0, 0.3], pos: { x: 100, y: 200, h: NORTH } },
  ...{ speed: { y: 10, h: 0.5 }, accel: { x: -5 } },
};
const sign = Buffer.concat([
  Buffer.from([9, 0, 0, 0]),
  Buffer.alloc(8),
  rdbCoordinate({ x: 3, y: 4 }),
  Buffer.alloc(28),
]);
const HOUSE = { id: 50, category: 5, type: 19, geometry: [20, 10, 8, 10, 0, 0], pos: { x: 0, y: 50 } };
const CAMERA = { id: 60, category: 3, geometry: [1, 1, 1, 0, 0, 0], pos: {} };

const FIRST = rdbMessage(12.5, [
  rdbEntry(1),
  rdbEntry(999, [Buffer.from('808b808b808b808b808b', 'hex')]),
  rdbEntry(9, [rdbObject(EGO)], { flags: 1 }),
  rdbEntry(9, [rdbObject(HOUSE), rdbObject(CAMERA)], { headerSize: 20 }),
  rdbEntry(20, [sign]),
  rdbEntry(2),
]);
const SECOND = rdbMessage(12.6, [rdbEntry(9, [rdbObject({ ...EGO, speed: undefined })])], 32);

function read(...chunks) {
  const sink = collector();
  const reader = new RdbReader(sink);
  for (const chunk of chunks) reader.push(chunk);
  return sink;
}
const vehicleOf = (object) =>
  read(rdbMessage(0, [rdbEntry(9, [rdbObject(object)], { flags: 1 })])).frames[0].vehicles[0];

test('the reference point and its motion are moved to the centre of the box', () => {
  const { frames, faults } = read(FIRST);
  expect([frames.length, frames[0].timeS, faults]).toEqual([1, 12.5, []]);
  const [ego, ...others] = frames[0].vehicles;
  expect(others).toEqual([]);
  expect(ego).toMatchObject({ id: '1', name: 'Ego', lengthM: 4.5, widthM: 1.75, heightM: 1.5 });
  expect([ego.x, ego.y, ego.headingRad]).toEqual(close([100, 201.25, NORTH]));
  expect(ego.velocityMps).toEqual(close([-0.5 * 1.25, 10]));
  expect(ego.accelerationMps2).toEqual(close([-5, -0.25 * 1.25]));
  expect(frames[0].scenery).toMatchObject([
    { kind: 'building', x: 10, y: 50, lengthM: 20, widthM: 10, heightM: 8 },
    { kind: 'sign', x: 3, y: 4 },
  ]);
});

test('each coordinate is read in its own axes', () => {
  expect(vehicleOf({ ...EGO, speed: { x: 10, type: 2 } }).velocityMps).toEqual(close([0, 10]));
  expect(vehicleOf({ ...EGO, speed: { x: 10, type: 3 } }).velocityMps).toBeUndefined();
  expect(vehicleOf({ ...EGO, speed: { x: 10, flags: 0 } }).velocityMps).toBeUndefined();
  expect(vehicleOf({ ...EGO, pos: { p: 0.2 } }).x).toBeCloseTo(1.25 * Math.cos(0.2) + 0.3 * Math.sin(0.2), 5);
  const { frames, faults } = read(rdbMessage(0, [rdbEntry(9, [rdbObject({ ...EGO, pos: { type: 10 } })])]));
  expect([frames, faults]).toEqual([[], [expect.stringContaining('type 10')]]);
});

test('a stream with garbage between its messages reads the same wherever it is cut', () => {
  const falseHeader = rdbMessage(1, [Buffer.alloc(5000)]).subarray(0, 24);
  const stream = Buffer.concat([
    Buffer.from('noise\x80', 'latin1'),
    FIRST,
    falseHeader,
    Buffer.from([0x80, 0x8b, 1]),
    SECOND,
  ]);
  const { frames } = read(FIRST, SECOND);
  expect(frames.map(({ timeS }) => timeS)).toEqual([12.5, 12.6]);
  for (let cut = 0; cut <= stream.length; cut++) {
    const sink = read(stream.subarray(0, cut), stream.subarray(cut));
    expect([sink.frames, sink.faults.length]).toEqual([frames, 2]);
  }
  expect(read(...Array.from(stream, (byte) => Uint8Array.of(byte))).frames).toEqual(frames);
});

test('no garbage hides the message after it', () => {
  const garbage = fc
    .array(fc.oneof(fc.constant([0x80, 0x8b]), fc.array(fc.nat(255))))
    .map((parts) => Buffer.from(parts.flat()));
  const hidesNothing = (bytes) => void expect(read(bytes, FIRST).frames).toEqual(read(FIRST).frames);
  fc.assert(fc.property(garbage, hidesNothing), { seed: 1 });
});

test('a lost datagram costs only its own message', () => {
  const sink = collector();
  const reader = new RdbReader(sink);
  for (const datagram of [FIRST.subarray(0, 200), SECOND]) reader.pushDatagram(datagram);
  expect([sink.frames.map(({ timeS }) => timeS), sink.faults.length]).toEqual([[12.6], 1]);
});

test("what we send has the tables' layout", () => {
  const vehicle = { id: '3', name: 'van', x: 1, y: 2, headingRad: 0.5, lengthM: 5, widthM: 2, heightM: 2.5 };
  const sent = encodeRdb(
    { timeS: 4, vehicles: [{ ...vehicle, velocityMps: [3, 4], turnRateRadPerS: 0.25 }] },
    7,
  );
  const object = rdbObject({
    id: 3,
    name: 'van',
    geometry: [5, 2, 2.5, 0, 0, 1.25],
    pos: { x: 1, y: 2, h: 0.5 },
    speed: { x: 3, y: 4, h: 0.25 },
  });
  const expected = rdbMessage(4, [rdbEntry(1), rdbEntry(9, [object], { flags: 1 }), rdbEntry(2)]);
  expected[2] = 0x1d;
  expect(Buffer.from(sent)).toEqual(expected);
});
