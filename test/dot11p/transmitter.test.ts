import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFcs } from '../../src/core/dot11p/fcs.ts';
import { ModemReceiver, testFrameSequence } from '../../src/core/dot11p/modem.ts';
import { airtimeS } from '../../src/core/dot11p/rates.ts';
import { python, scratchFolder, testWith, tool } from '../support/outside.ts';
import { transmitter } from './air.ts';

const folder = scratchFolder();
const scipy = python('scipy');

const psduOf = (settings, seq) =>
  new ModemReceiver(20e6).receive(transmitter(settings).transmit(seq))[0].psdu;

function pcap(frames) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const linkType80211 = 105;
  const records = frames.flatMap((frame) => [words(0, 0, frame.length, frame.length), frame]);
  return Buffer.concat([words(0xa1b2c3d4, 0x00040002, 0, 0, 65535, linkType80211), ...records]);
}

test('a waveform depends on the settings and the sequence number alone', () => {
  const used = transmitter();
  const first = used.transmit(7).slice();
  expect(used.transmit(8)).not.toEqual(first);
  expect(used.transmit(7)).toEqual(first);
  expect(transmitter().transmit(7)).toEqual(first);
  expect(transmitter({ seed: 2 }).transmit(7)).not.toEqual(first);
  expect(first.length).toBe(2 * used.frameSamples);
});

test.each([12e6, 20e6, 23.04e6, 400e6])('the power over the airtime is as set at %i S/s', (sampleRateHz) => {
  const sender = transmitter({ sampleRateHz, txPowerDbm: 23, rateMbps: 27, frameBytes: 40 });
  const samples = Math.round(airtimeS(27, 40) * sampleRateHz);
  const first = 2 * Math.round(sender.leadSamples);
  const onAir = sender.transmit(0).subarray(first, first + 2 * samples);
  expect(10 * Math.log10(onAir.reduce((sum, x) => sum + x * x, 0) / samples)).toBeCloseTo(23, 1);
});

testWith(scipy)('the spectrum meets the class C mask in 100 kHz resolution', () => {
  const script = `
import numpy as np
from scipy.signal import welch
mhz, density = welch(np.array(input).view(complex), 40, nperseg=600, detrend=False, return_onesided=False)
dbr = 10 * np.log10(density / density.max())
mask = np.interp(abs(mhz), [4.5, 5, 5.5, 10, 15], [0, -26, -32, -40, -50])
outside = 10 * np.log10(density[abs(mhz) > 5].sum() / density.sum())
print(json.dumps({'marginDb': (mask - dbr)[abs(mhz) > 4.5].min(), 'outsideDb': outside}))`;
  const waveform = transmitter({ sampleRateHz: 40e6, frameBytes: 2000 }).transmit(0);
  const { marginDb, outsideDb } = scipy.run(script, [...waveform]);
  expect(marginDb).toBeGreaterThan(5);
  expect(outsideDb).toBeLessThan(-45);
});

testWith(tool('tshark'))('tshark accepts the header and the FCS', () => {
  const file = join(folder, 'frames.pcap');
  const good = psduOf({ link: 258, frameBytes: 40 }, 0x01020304);
  const damaged = good.with(35, 5);
  writeFileSync(file, pcap([good, psduOf({ link: 3, frameBytes: 1001 }, 4095), damaged]));
  const fields = 'wlan.fcs.status wlan.fc.type_subtype wlan.da wlan.sa wlan.bssid wlan.seq llc.type data.len';
  const options = ['-o', 'wlan.check_fcs:TRUE', '-o', 'wlan.check_checksum:TRUE', '-T', 'fields'];
  const columns = fields.split(' ').flatMap((field) => ['-e', field]);
  const output = execFileSync('tshark', ['-n', '-r', file, ...options, ...columns], { stdio: 'pipe' });
  const rows = String(output)
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const all = 'ff:ff:ff:ff:ff:ff';
  expect(rows[0]).toEqual(['1', '0x0020', all, '02:fb:00:00:01:02', all, String(0x304), '0x88b5', '4']);
  expect(rows[1]).toEqual(['1', '0x0020', all, '02:fb:00:00:00:03', all, '4095', '0x88b5', '965']);
  expect(rows[2][0]).toBe('0');
});

test('only an intact test frame has a sequence number', () => {
  const psdu = psduOf({}, 2 ** 32 - 1);
  expect(testFrameSequence(psdu)).toBe(2 ** 32 - 1);
  expect(testFrameSequence(psdu.subarray(0, 20))).toBeUndefined();
  expect(testFrameSequence(psdu.with(33, 0))).toBeUndefined();
  const otherProtocol = psdu.with(31, 0x47);
  writeFcs(otherProtocol);
  expect(testFrameSequence(otherProtocol)).toBeUndefined();
});

test.each([
  [{ sampleRateHz: 10e6 }, /12 to 400 MS\/s/],
  [{ sampleRateHz: NaN }, /12 to 400 MS\/s/],
  [{ rateMbps: 54 }, /rates 3, 4.5/],
  [{ frameBytes: 39 }, /frameBytes/],
  [{ frameBytes: 4096 }, /frameBytes/],
  [{ txPowerDbm: Infinity }, /txPowerDbm/],
  [{ link: -1 }, /link/],
])('%o is refused', (settings, message) => {
  expect(() => transmitter(settings)).toThrow(message);
});

test('a sequence number beyond 32 bits is refused', () => {
  expect(() => transmitter().transmit(2 ** 32)).toThrow(/seq/);
});
