// The example packet of IEEE 802.11a-1999. Its 36 Mbit/s at 20 MHz are 18 Mbit/s at 10 MHz.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { encode } from '../../src/core/dot11p/convolutional-code.ts';
import { hasValidFcs, writeFcs } from '../../src/core/dot11p/fcs.ts';
import * as fields from '../../src/core/dot11p/fields.ts';
import { keptBits, transmissionOrder } from '../../src/core/dot11p/interleaver.ts';
import { ModemReceiver } from '../../src/core/dot11p/modem.ts';
import * as ofdm from '../../src/core/dot11p/ofdm.ts';
import { PhyReceiver } from '../../src/core/dot11p/phy-receiver.ts';
import { mapSymbol, PhyTransmitter, writeWindowed } from '../../src/core/dot11p/phy-transmitter.ts';
import { rateOf } from '../../src/core/dot11p/rates.ts';
import { data, dataPath, python, testWith } from '../support/outside.ts';

const annex = data('dot11-annex-g');
const scipy = python('scipy');
const test = testWith(annex);
const rate = rateOf(18);
const SCRAMBLER_STATE = 0b1011101;
/** The tables are rounded to three decimals. */
const ROUNDING = 0.00051;

const read = (file) => readFileSync(dataPath('dot11-annex-g', file), 'utf8');
const bytes = (table) =>
  Uint8Array.from(read(`${table}.hex`).trim().split(/\s+/), (hex) => parseInt(hex, 16));
const bits = (table) =>
  [...bytes(table)].flatMap((byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((i) => (byte >> i) & 1));
const values = (table) =>
  read(`${table}.dat`)
    .split('\n')
    .filter((line) => line.trim() && !line.startsWith('#'))
    .flatMap((line) => line.trim().split(/\s+/).slice(1).map(Number));

function expectTable(actual, table) {
  const expected = values(table);
  expect(actual.length).toBe(expected.length);
  expect(Math.max(...expected.map((value, i) => Math.abs(value - actual[i])))).toBeLessThan(ROUNDING);
}

function spectrum(row) {
  const all = new Float64Array(128);
  ofdm.SUBCARRIERS.forEach((k, column) => all.set(row.subarray(2 * column, 2 * column + 2), 2 * (k + 32)));
  return all;
}

function expectFirstSymbol(field, fieldRate, symbol, [codedTable, interleavedTable, mappedTable]) {
  const coded = new Uint8Array(2 * field.length);
  encode(field, coded);
  expect([...keptBits(fieldRate)].map((i) => coded[i])).toEqual(bits(codedTable));
  expect([...transmissionOrder(fieldRate)].map((i) => coded[i])).toEqual(bits(interleavedTable));
  const row = new Float64Array(ofdm.ROW_LENGTH);
  mapSymbol(coded, 0, fieldRate, symbol, row);
  expectTable(spectrum(row), mappedTable);
}

function modulate(psdu) {
  const waveform = new Float32Array(2 * 881);
  new PhyTransmitter().modulate(psdu, rate, SCRAMBLER_STATE, waveform);
  return waveform;
}

test('the training fields match tables G.2 to G.6', () => {
  expectTable(spectrum(ofdm.SHORT_TRAINING_ROW), 'G2');
  expectTable(ofdm.SHORT_TRAINING_PERIOD, 'G3');
  expectTable(spectrum(ofdm.LONG_TRAINING_ROW), 'G5');
  const field = new Float32Array(2 * 161);
  writeWindowed(ofdm.SHORT_TRAINING_PERIOD, 0, 160, field, 0);
  expectTable(field, 'G4');
  writeWindowed(ofdm.LONG_TRAINING_PERIOD, 32, 160, field.fill(0), 0);
  expectTable(field, 'G6');
});

test('the SIGNAL field matches tables G.7 to G.11', () => {
  const field = fields.writeSignalField({ rate, psduBytes: 100 }, new Uint8Array(24));
  expect([...field]).toEqual(bits('G7'));
  expectFirstSymbol(field, fields.SIGNAL_RATE, 0, ['G8', 'G9', 'G11']);
});

test('the DATA field matches tables G.13 to G.22', () => {
  const field = fields.writeDataField(bytes('G1'), rate, new Uint8Array(1000));
  expect([...field.subarray(0, 144)]).toEqual(bits('G13'));
  expect([...field.subarray(-144)]).toEqual(bits('G14'));
  fields.scrambleDataField(field, 100, SCRAMBLER_STATE);
  expect([...field.subarray(0, 144)]).toEqual(bits('G16'));
  expect([...field.subarray(-144)]).toEqual(bits('G17'));
  expectFirstSymbol(field, rate, 1, ['G18', 'G21', 'G22']);
});

test('all 881 samples match table G.24', () => {
  expectTable(modulate(bytes('G1')), 'annexg_packet');
});

test('the receiver decodes table G.24, and reports the wrong FCS that this edition prints', () => {
  expect(new PhyReceiver().receive(Float32Array.from(values('annexg_packet')))).toMatchObject([
    { startSample: 0, rateMbps: 18, fcsOk: false, psdu: bytes('G1') },
  ]);
});

test('the message with its true FCS is accepted', () => {
  const psdu = bytes('G1');
  expect(hasValidFcs(psdu)).toBe(false);
  writeFcs(psdu);
  expect([...psdu.subarray(-4)]).toEqual([0x67, 0x33, 0x21, 0xb6]);
  expect(new PhyReceiver().receive(modulate(psdu))).toMatchObject([{ fcsOk: true, psdu }]);
});

testWith(annex, scipy)('the modem decodes table G.24 as SciPy resamples it to 23.04 MS/s', () => {
  const script = `
import numpy as np
from scipy.signal import resample_poly
padded = np.pad(np.array(input).view(complex), 250)
print(json.dumps(resample_poly(padded, 288, 125).view(float).tolist()))`;
  const samples = Float32Array.from(scipy.run(script, values('annexg_packet')));
  expect(new ModemReceiver(23.04e6).receive(samples)).toMatchObject([
    { startSample: 576, rateMbps: 18, psdu: bytes('G1') },
  ]);
});
