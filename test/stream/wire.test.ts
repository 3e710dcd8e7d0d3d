import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyFrame } from '../../src/core/basis/frame.ts';
import { Random } from '../../src/core/math/random.ts';
import { mantissasOf, quantiseFrame, toMantissas } from '../../src/formats/stream/fixed-point.ts';
import { FrameEncoder } from '../../src/formats/stream/frame-codec.ts';
import { decodeMessage, encodeMessage } from '../../src/formats/stream/messages.ts';
import { encodeSampleMessage, sampleMessages } from '../../src/formats/stream/sample-messages.ts';

const ADDRESS = { link: 3, session: 0xfffffffe };
const SIZES = { setup: 52, reply: 24, basis: 16, frame: 32, clock: 32, status: 88, close: 12 };
const bits = fc.constantFrom(16, 32);

test('a frame of any shape is cut into datagrams of at most 1440 bytes', () => {
  const shapes = { taps: fc.integer({ min: 1, max: 1024 }), dimensions: fc.integer({ min: 1, max: 32 }) };
  fc.assert(
    fc.property(fc.record({ ...shapes, coefficientBits: bits }), (shape) => {
      const frame = emptyFrame(shape.taps, shape.dimensions);
      const sizes = new FrameEncoder({ ...ADDRESS, ...shape }).encode(frame).map(({ length }) => length);
      expect(Math.max(...sizes)).toBeLessThanOrEqual(1440);
      const payloadBytes = sizes.reduce((sum, size) => sum + size - 32, 0);
      expect(payloadBytes).toBe((frame.coefficients.length * shape.coefficientBits) / 8);
    }),
  );
});

test.each([
  [16, -80],
  [32, -150],
])('%i bits keep the error under %i dB at any path loss', (width, limitDb) => {
  for (const lossDb of [-60, 0, 47, 130, 250]) {
    const random = new Random(lossDb);
    const exact = new Float32Array(480).map(() => random.normal() * 10 ** (-lossDb / 20));
    const coefficients = exact.slice();
    quantiseFrame({ coefficients }, width);
    const error = Math.hypot(...coefficients.map((value, i) => value - exact[i]));
    expect(20 * Math.log10(error / Math.hypot(...exact))).toBeLessThan(limitDb);
  }
});

test('the largest value fills its mantissa and never wraps', () => {
  const peaks = fc.oneof(
    fc.float({ min: 2 ** -149, max: 2 ** 20, noNaN: true }),
    fc.integer({ min: -149, max: 20 }).map((power) => 2 ** power),
  );
  fc.assert(
    fc.property(peaks, bits, (peak, width) => {
      const mantissas = mantissasOf(width, 2);
      expect(toMantissas(Float32Array.of(peak, -peak), mantissas)).toBeGreaterThanOrEqual(-200);
      expect(Math.min(mantissas[0], -mantissas[1])).toBeGreaterThanOrEqual(2 ** (width - 2) - 1);
    }),
    { numRuns: 1000 },
  );
  expect(() => toMantissas(Float32Array.of(1, NaN), mantissasOf(16, 2))).toThrow('not finite');
});

test.each([2 ** 32 - 1, 2 ** 32, 2 ** 32 + 5, 2 ** 53 - 1])('region %d keeps all its bits', (region) => {
  const encoder = new FrameEncoder({ ...ADDRESS, taps: 1, dimensions: 1, coefficientBits: 16 }, 7);
  const [datagram] = encoder.encode({ ...emptyFrame(1, 1), region });
  expect(Buffer.from(datagram).readBigUInt64LE(16)).toBe(BigInt(region));
  expect(decodeMessage(datagram)).toMatchObject({ ...ADDRESS, body: { region } });
});

test.each(Object.entries(SIZES))('%s has %i bytes, is nothing when cut, and may grow', (type, size) => {
  const datagram = encodeMessage(type, ADDRESS, {});
  expect(datagram).toHaveLength(size);
  for (let cut = 0; cut < size; cut++) expect(decodeMessage(datagram.subarray(0, cut))).toBeUndefined();
  expect(decodeMessage(Uint8Array.of(...datagram, 1, 2))).toMatchObject({ type, ...ADDRESS });
});

test('garbage is a message only with the right magic, type and length', () => {
  const garbage = fc.uint8Array({ maxLength: 120, size: 'max' });
  fc.assert(fc.property(garbage, (bytes) => decodeMessage(bytes) === undefined));
  fc.assert(
    fc.property(fc.nat(9), garbage, (code, bytes) => {
      const datagram = Uint8Array.of(...Buffer.from('FDBN'), 1, code, ...bytes);
      const [type, size] = Object.entries(SIZES)[code - 1] ?? [];
      expect(decodeMessage(datagram)?.type).toBe(datagram.length >= size ? type : undefined);
    }),
    { numRuns: 500 },
  );
});

async function messagesIn(chunks) {
  const messages = [];
  for await (const message of sampleMessages(chunks)) messages.push(message);
  return messages;
}

test('sample messages survive cuts anywhere, and half of one is none', async () => {
  const sent = fc.array(fc.record({ outputStart: fc.maxSafeNat(), payload: fc.uint8Array() }));
  await fc.assert(
    fc.asyncProperty(sent, fc.array(fc.nat(400)), fc.nat(55), async (messages, cuts, extra) => {
      const whole = messages.map(({ outputStart, payload }) => encodeSampleMessage({ outputStart }, payload));
      const bytes = Buffer.concat([...whole, encodeSampleMessage({}).subarray(0, extra)]);
      const edges = [0, ...cuts.sort((a, b) => a - b)];
      const read = await messagesIn(edges.map((from, i) => bytes.subarray(from, edges[i + 1])));
      expect(read.map(({ header, payload }) => ({ outputStart: header.outputStart, payload }))).toEqual(
        messages,
      );
    }),
  );
});

test('garbage and oversized requests on the sample port are refused', async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ minLength: 56 }), async (bytes) => {
      await expect(messagesIn([bytes])).rejects.toThrow('does not speak version 1');
    }),
  );
  await expect(messagesIn([encodeSampleMessage({ outputSamples: 2 ** 23 + 1 })])).rejects.toThrow('at most');
});
