// Bytes laid out from the protocols' own tables, with none of the product's constants or encoders.
import { McapWriter, TempBuffer } from '@mcap/core';

export function rdbEntry(packageId, elements = [], { flags = 0, headerSize = 16 } = {}) {
  const header = Buffer.alloc(headerSize);
  const data = Buffer.concat(elements);
  header.writeUInt32LE(headerSize, 0);
  header.writeUInt32LE(data.length, 4);
  header.writeUInt32LE(elements[0]?.length ?? 0, 8);
  header.writeUInt16LE(packageId, 12);
  header.writeUInt16LE(flags, 14);
  return Buffer.concat([header, data]);
}

export function rdbMessage(simTime, entries, headerSize = 24) {
  const header = Buffer.alloc(headerSize);
  const data = Buffer.concat(entries);
  header.set([0x80, 0x8b, 0x25, 0x01]);
  header.writeUInt32LE(headerSize, 4);
  header.writeUInt32LE(data.length, 8);
  header.writeUInt32LE(7, 12);
  header.writeDoubleLE(simTime, 16);
  return Buffer.concat([header, data]);
}

export function rdbCoordinate({ x = 0, y = 0, h = 0, p = 0, r = 0, flags = 3, type = 0 }) {
  const bytes = Buffer.alloc(40);
  bytes.writeDoubleLE(x, 0);
  bytes.writeDoubleLE(y, 8);
  [h, p, r].forEach((angle, i) => bytes.writeFloatLE(angle, 24 + 4 * i));
  bytes.set([flags, type], 36);
  return bytes;
}

export function rdbObject({
  id,
  category = 1,
  type = 1,
  name = '',
  geometry,
  pos,
  speed,
  accel = { flags: 0 },
}) {
  const bytes = Buffer.alloc(speed ? 208 : 112);
  bytes.writeUInt32LE(id, 0);
  bytes.set([category, type], 4);
  bytes.write(name, 8, 32);
  geometry.forEach((m, i) => bytes.writeFloatLE(m, 40 + 4 * i));
  bytes.set(rdbCoordinate(pos), 64);
  if (speed) bytes.set(Buffer.concat([rdbCoordinate(speed), rdbCoordinate(accel)]), 112);
  return bytes;
}

function varint(value) {
  const bytes = [];
  for (let rest = BigInt(value); ; rest >>= 7n) {
    if (rest < 128n) return Buffer.from([...bytes, Number(rest)]);
    bytes.push(Number(rest & 127n) | 128);
  }
}

/** Protobuf fields. */
export const integer = (tag, value) => Buffer.concat([varint(8 * tag), varint(value)]);
export const nested = (tag, ...parts) => {
  const body = Buffer.concat(parts);
  return Buffer.concat([varint(8 * tag + 2), varint(body.length), body]);
};
export const doubles = (tag, ...values) =>
  nested(
    tag,
    ...values.map((value, i) =>
      Buffer.concat([varint(8 * i + 9), Buffer.from(Float64Array.of(value).buffer)]),
    ),
  );

export const osiTime = (timeS) =>
  nested(2, integer(1, Math.floor(timeS)), integer(2, Math.round((timeS % 1) * 1e9)));
export const osiBase = ({ size, x, y, yaw = 0 }, ...more) => [
  doubles(1, ...size),
  doubles(2, x, y, size[2] / 2),
  doubles(3, 0, 0, yaw),
  ...more,
];
export const osiMoving = (id, box, ...more) =>
  nested(5, nested(1, integer(1, id)), nested(2, ...osiBase(box, ...more)), integer(3, 2));

export function osiFile(messages) {
  return Buffer.concat(
    messages.flatMap((message) => [Buffer.from(Uint32Array.of(message.length).buffer), message]),
  );
}

export function esminiDatagrams(message, most = 8192) {
  const count = Math.ceil(message.length / most);
  return Array.from({ length: count }, (_, i) => {
    const piece = message.subarray(i * most, (i + 1) * most);
    return Buffer.concat([
      Buffer.from(Int32Array.of(i + 1 === count ? -count : i + 1, piece.length).buffer),
      piece,
    ]);
  });
}

/** A sink that keeps what it is given. */
export function collector() {
  const [frames, faults, problems] = [[], [], []];
  return {
    frames,
    faults,
    problems,
    frame: (one) => frames.push(one),
    fault: (one) => faults.push(one),
    problem: (one) => problems.push(one),
  };
}

export async function mcapOf(topics, compressChunk) {
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, compressChunk, chunkSize: 4096 });
  await writer.start({ library: '', profile: '' });
  for (const [name, messages] of topics) {
    const schemaId = await writer.registerSchema({ name, encoding: 'protobuf', data: new Uint8Array() });
    const channelId = await writer.registerChannel({
      topic: name,
      schemaId,
      messageEncoding: 'protobuf',
      metadata: new Map(),
    });
    for (const data of messages)
      await writer.addMessage({ channelId, sequence: 0, logTime: 0n, publishTime: 0n, data });
  }
  await writer.end();
  return writable.get();
}
