import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CONSTELLATIONS } from '../../src/core/dot11p/constellation.ts';
import { CODE_OUTPUTS, decodeReference, encode } from '../../src/core/dot11p/convolutional-code.ts';
import { hasValidFcs, writeFcs } from '../../src/core/dot11p/fcs.ts';
import { readSignalField, writeSignalField } from '../../src/core/dot11p/fields.ts';
import { keptBits, transmissionOrder } from '../../src/core/dot11p/interleaver.ts';
import { PhyReceiver } from '../../src/core/dot11p/phy-receiver.ts';
import { PhyTransmitter, waveformSamples } from '../../src/core/dot11p/phy-transmitter.ts';
import { airtimeS, MAX_FIELD_BITS, RATES } from '../../src/core/dot11p/rates.ts';
import { MAX_SOFT_VALUE, ViterbiKernel } from '../../src/core/kernels/viterbi.ts';
import { Random } from '../../src/core/math/random.ts';
import { clamp } from '../../src/core/math/units.ts';

const anyRate = fc.constantFrom(...RATES);
const kernel = new ViterbiKernel(CODE_OUTPUTS, MAX_FIELD_BITS);

function noisyCodeword(count, amplitude, deviation, random) {
  const bits = Uint8Array.from({ length: count }, () => random.uint32() & 1).fill(0, -6);
  const coded = new Uint8Array(2 * count);
  encode(bits, coded);
  const soft = Int16Array.from(coded, (bit) =>
    clamp(amplitude * (2 * bit - 1) + deviation * random.normal(), -MAX_SOFT_VALUE, MAX_SOFT_VALUE),
  );
  return { bits, soft };
}

function decode(soft) {
  kernel.soft.set(soft);
  return kernel.decode(soft.length / 2);
}

test('the Viterbi kernel equals the reference, through ties and saturated input', () => {
  const level = fc.constantFrom(0, 1, 64, 400, 5000);
  fc.assert(
    fc.property(fc.integer({ min: 7, max: 600 }), level, level, fc.nat(), (count, amplitude, noise, seed) => {
      const { soft } = noisyCodeword(count, amplitude, noise, new Random(seed));
      expect(decode(soft)).toEqual(decodeReference(soft));
    }),
    { numRuns: 200 },
  );
});

test('its metrics do not overflow on the longest field at full scale', () => {
  const { bits, soft } = noisyCodeword(MAX_FIELD_BITS, MAX_SOFT_VALUE, 0, new Random(1));
  expect(decode(soft)).toEqual(bits);
  expect(() => kernel.decode(MAX_FIELD_BITS + 1)).toThrow(RangeError);
});

test('it corrects any four errors, as a free distance of 10 promises', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(59), { minLength: 4, maxLength: 4 }), (errors) => {
      const { bits, soft } = noisyCodeword(30, 64, 0, new Random(...errors));
      for (const at of errors) soft[at] *= -1;
      expect(decode(soft)).toEqual(bits);
    }),
  );
});

test.each(RATES)('the interleaver of $mbps Mbit/s sends each kept bit once', (rate) => {
  expect(transmissionOrder(rate).toSorted()).toEqual(keptBits(rate));
});

test('64-QAM has the Gray code and scale of the standard', () => {
  const levels = [...CONSTELLATIONS[6].levels].map((level) => +(level * Math.sqrt(42)).toFixed(9));
  expect(levels).toEqual([-7, -5, -1, -3, 7, 5, 1, 3]);
});

test('airtime is 40 µs and 8 µs for each data symbol', () => {
  expect(airtimeS(6, 300)).toBe(448e-6);
  expect(airtimeS(3, 4095)).toBe(10_968e-6);
  expect(airtimeS(27, 40)).toBe(56e-6);
});

test('a SIGNAL field reads back, unless one of its bits is flipped', () => {
  fc.assert(
    fc.property(anyRate, fc.integer({ min: 1, max: 4095 }), fc.nat(17), (rate, psduBytes, flipped) => {
      const bits = writeSignalField({ rate, psduBytes }, new Uint8Array(24));
      expect(readSignalField(bits)).toEqual({ rate, psduBytes });
      bits[flipped] ^= 1;
      expect(readSignalField(bits)).toBeUndefined();
    }),
  );
});

test('the FCS catches any flipped bit', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 5, maxLength: 200 }), fc.nat(), (psdu, bit) => {
      writeFcs(psdu);
      expect(hasValidFcs(psdu)).toBe(true);
      psdu[(bit >> 3) % psdu.length] ^= 1 << (bit & 7);
      expect(hasValidFcs(psdu)).toBe(false);
    }),
  );
});

test('any bytes survive the PHY at any rate and scrambler state', () => {
  const transmitter = new PhyTransmitter();
  const receiver = new PhyReceiver();
  const anyPsdu = fc.uint8Array({ minLength: 1, maxLength: 500, size: 'max' });
  fc.assert(
    fc.property(
      anyPsdu,
      anyRate,
      fc.integer({ min: 1, max: 127 }),
      fc.nat(300),
      (psdu, rate, state, start) => {
        const samples = new Float32Array(2 * (start + waveformSamples(rate, psdu.length)));
        transmitter.modulate(psdu, rate, state, samples.subarray(2 * start));
        expect(receiver.receive(samples)).toMatchObject([{ startSample: start, rateMbps: rate.mbps, psdu }]);
      },
    ),
  );
});
