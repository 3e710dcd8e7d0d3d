import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CODE_OUTPUTS } from '../../src/core/dot11p/convolutional-code.ts';
import { MaxLogKernel, maxLogReference } from '../../src/core/kernels/max-log.ts';
import { crc, writeCrc } from '../../src/core/lte/crc.ts';
import { BLOCK_SIZES, qppInterleaver } from '../../src/core/lte/qpp.ts';
import { rateMatchingOrder } from '../../src/core/lte/rate-matching.ts';
import { segment, symbolsOfBlock } from '../../src/core/lte/segmentation.ts';
import { TransportBlockCodec } from '../../src/core/lte/transport-block.ts';
import { CONSTITUENT, TurboCode } from '../../src/core/lte/turbo-code.ts';
import { Random } from '../../src/core/math/random.ts';
import { data, dataPath, testWith } from '../support/outside.ts';
import { blockErrorRate } from './awgn.ts';

const read = (name) => readFileSync(dataPath('lte', name), 'utf8');
const vectors = () => JSON.parse(read('vectors.json'));
const bitsOf = (text) => Uint8Array.from(text, Number);

function codewordOf({ K, crc: type, input }) {
  const bits = new Uint8Array(K);
  bits.set(bitsOf(input));
  if (type) writeCrc(bits, type);
  const code = new TurboCode(K);
  const codeword = new Uint8Array(code.codewordBits);
  code.encode(bits, codeword);
  return codeword;
}

describe('against the vectors of DPDK and Sionna', () => {
  const withData = testWith(data('lte'));

  withData('3 CRCs', () => {
    expect(vectors().crc).toHaveLength(3);
    for (const { type, input, parity } of vectors().crc)
      expect(crc(bitsOf(input), type)).toBe(parseInt(parity, 2));
  });

  withData('42 codewords', () => {
    expect(vectors().encoder).toHaveLength(42);
    for (const vector of vectors().encoder) {
      const codeword = codewordOf(vector);
      const streams = [0, 1, 2].map((stream) => codeword.filter((_, i) => i % 3 === stream).join(''));
      expect(streams, vector.source).toEqual([vector.d0, vector.d1, vector.d2]);
    }
  });

  withData('5 rate-matched blocks, whole and punctured', () => {
    expect(vectors().rateMatching).toHaveLength(5);
    for (const vector of vectors().rateMatching) {
      const codeword = codewordOf(vector);
      for (const length of [vector.E, 2 * vector.K]) {
        const sent = rateMatchingOrder(vector.K, length, vector.rv).map((place) => codeword[place]);
        expect(sent.join(''), vector.source).toBe(vector.output.slice(0, length));
      }
    }
  });

  withData('188 interleavers', () => {
    const rows = read('qpp.csv')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number));
    expect(rows).toHaveLength(188);
    expect(BLOCK_SIZES).toEqual(rows.map(([size]) => size));
    for (const [size, f1, f2] of rows) {
      // By differences, as hardware does it.
      const expected = [0];
      for (let i = 1; i < size; i++) expected.push((expected[i - 1] + f1 + f2 * (2 * i - 1)) % size);
      expect(qppInterleaver(size).join()).toBe(expected.join());
      expect(new Set(expected).size).toBe(size);
    }
  });
});

test('the CRCs of "123456789" are the check values', () => {
  const bits = bitsOf(
    [...Buffer.from('123456789')].map((byte) => byte.toString(2).padStart(8, '0')).join(''),
  );
  expect([crc(bits, '24A'), crc(bits, '24B')]).toEqual([0xcde703, 0x23ef52]);
});

describe('segmentation', () => {
  test('worked cases, among them the largest block of one layer at 20 MHz', () => {
    expect(segment(25)).toEqual({ sizes: [40], fillerBits: 15 });
    expect(segment(6144)).toEqual({ sizes: [6144], fillerBits: 0 });
    expect(segment(6145)).toEqual({ sizes: [3072, 3136], fillerBits: 15 });
    expect(segment(75_376 + 24)).toEqual({ sizes: Array(13).fill(5824), fillerBits: 0 });
  });

  test('the blocks hold every bit and every symbol, with little filler', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 25, max: 100_000 }),
        fc.integer({ min: 900, max: 16_000 }),
        (bits, symbols) => {
          const { sizes, fillerBits } = segment(bits);
          const room = sizes.reduce((sum, size) => sum + size - (sizes.length > 1 ? 24 : 0), 0);
          expect(room).toBe(bits + fillerBits);
          expect(fillerBits).toBeGreaterThanOrEqual(0);
          expect(fillerBits).toBeLessThan(64);
          expect(sizes.reduce((sum, _, block) => sum + symbolsOfBlock(symbols, sizes.length, block), 0)).toBe(
            symbols,
          );
        },
      ),
    );
  });

  test('filler bits and their first parity are never sent, and all else is', () => {
    const order = rateMatchingOrder(40, 132 - 30, 1, 15);
    const expected = [...Array(132).keys()].filter((place) => place >= 45 || place % 3 === 2);
    expect([...order].sort((a, b) => a - b)).toEqual(expected);
  });
});

describe('the max-log kernels equal the plain algorithm', () => {
  const convolutional = { next: CODE_OUTPUTS.map((_, register) => register % 64), outputs: CODE_OUTPUTS };
  test.each([
    ['turbo', new MaxLogKernel(60), CONSTITUENT],
    ['convolutional', new MaxLogKernel(60, CODE_OUTPUTS), convolutional],
  ])('%s', (_, kernel, trellis) => {
    const pairs = fc.array(fc.tuple(fc.integer({ min: -50, max: 50 }), fc.integer({ min: -50, max: 50 })), {
      minLength: 15,
      maxLength: 60,
    });
    fc.assert(
      fc.property(pairs, (steps) => {
        kernel.soft.set(steps.flat());
        kernel.decode(steps.length);
        // The start and end states fix some bits, whose values are then infinite.
        const bounded = (value) => Math.max(-1e9, Math.min(1e9, value)) + 0;
        expect(Array.from(kernel.posterior.subarray(0, 2 * steps.length), bounded)).toEqual(
          Array.from(maxLogReference(trellis, steps.flat()), bounded),
        );
      }),
      { numRuns: 40 },
    );
  });
});

describe('the turbo decoder', () => {
  // The block error rates that AFF3CT publishes for max-log-MAP with scaling.
  test.each([
    [{ blockBits: 6144, iterations: 6, punctured: false }, 0.5, 0.221, 80],
    [{ blockBits: 2048, iterations: 8, punctured: true }, 1.1, 0.157, 200],
  ])('%o is within 0.2 dB of the published point at %d dB', (code, ebN0Db, published, blocks) => {
    expect(blockErrorRate(code, ebN0Db + 0.2, blocks)).toBeLessThan(published);
    expect(blockErrorRate(code, ebN0Db - 0.2, blocks)).toBeGreaterThan(published);
  });

  test.each([
    [16, 60, 2],
    [1720, 912, 4],
    [13_000, 4001, 6],
  ])(
    'corrects the soft value of every coded bit of a block of %d bits',
    (payloadBits, symbols, bitsPerSymbol) => {
      const [sender, receiver] = [0, 1].map(
        () => new TransportBlockCodec(payloadBits, symbols, bitsPerSymbol),
      );
      const random = new Random(payloadBits);
      sender.payload.set(sender.payload.map(() => random.uint32() & 1));
      const coded = new Uint8Array(symbols * bitsPerSymbol);
      sender.encode(coded);
      const soft = Float32Array.from(coded, (bit) => 5 * (1 - 2 * bit + 0.6 * random.normal()));
      const errors = () => coded.filter((bit, i) => bit !== Number(soft[i] < 0)).length / coded.length;
      expect(errors()).toBeGreaterThan(0.02);
      expect(receiver.decode(soft, 8)).toBe(true);
      expect(receiver.payload.join('')).toBe(sender.payload.join(''));
      // It stops at a right CRC, when the first parity stream is half an iteration behind.
      expect(errors()).toBeLessThan(0.003);
    },
  );

  test('accepts neither noise nor silence', () => {
    const codec = new TransportBlockCodec(1720, 912, 4);
    const random = new Random('noise');
    expect(
      codec.decode(
        new Float32Array(3648).map(() => random.normal()),
        8,
      ),
    ).toBe(false);
    expect(codec.decode(new Float32Array(3648), 8)).toBe(false);
  });
});
