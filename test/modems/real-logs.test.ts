import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { inspectFile } from '../../src/main/importing/inspect.ts';
import { readLog } from '../../src/main/modems/read-log.ts';
import { data, dataPath, scratchFolder, testWith, tool } from '../support/outside.ts';
import { tshark } from './support.ts';

const folder = scratchFolder();
const DENM = dataPath('modems', 'its-g5-denm-ethernet.pcap');
const RADIOTAP = dataPath('modems', 'radiotap-two-antennas.pcapng');
const near = (value, digits = 3) => expect.closeTo(value, digits);
const withTshark = testWith(data('modems'), tool('tshark'));

testWith(data('modems'))('inspect gives the published answers', async () => {
  expect(await inspectFile(DENM)).toMatchObject({
    frames: 2574,
    lost: 0,
    meanRssiDbm: null,
    senders: [{ sent: 1801, unnumbered: 773 }],
  });
  expect(await inspectFile(RADIOTAP)).toMatchObject({
    frames: 193,
    lost: 1,
    meanRssiDbm: near(-67.959),
    antennaMeansDbm: [near(-72.684), near(-67.99)],
  });
  expect(await inspectFile(dataPath('modems', 'feup-drive-rssi.csv'))).toMatchObject({
    ...{
      records: 5000,
      silentRecords: 1704,
      frames: 3296,
      lost: null,
      meanRssiDbm: near(-58.641),
      maxDistanceM: near(107.39, 2),
    },
  });
  expect(await inspectFile(dataPath('modems', 'psu-test-track-2obu.csv'))).toMatchObject({
    ...{
      frames: 3016,
      distinctRecords: 2985,
      lost: null,
      meanRssiDbm: null,
      startS: near(1741.21),
      endS: near(2055.78),
    },
  });
  expect(await inspectFile(dataPath('modems', 'feup-drive-gps.csv'))).not.toHaveProperty('frames');
});

withTshark('the radiotap capture agrees with tshark frame by frame', async () => {
  const fields = ['frame.time_epoch', 'wlan.ta', 'wlan.seq', 'radiotap.dbm_antsignal', 'radiotap.datarate'];
  const { frames } = await readLog(RADIOTAP);
  expect(
    frames.map((f) => [f.timeS, f.sender, f.seq, [f.rssiDbm, ...f.antennasDbm].join(), f.rateMbps]),
  ).toEqual(
    tshark(RADIOTAP, fields).map(([time, sender, seq, levels, rate]) => [
      near(+time, 5),
      sender,
      +seq,
      levels,
      +rate,
    ]),
  );
});

withTshark('the GeoNetworking capture agrees with tshark frame by frame', async () => {
  const fields = ['frame.time_epoch', 'eth.src', 'geonw.seq_num', 'geonw.src_pos.lat', 'geonw.src_pos.long'];
  const { frames } = await readLog(DENM);
  expect(
    frames.map((f) => [f.timeS, f.sender, f.seq, f.senderPosition.latDeg, f.senderPosition.lonDeg]),
  ).toEqual(
    tshark(DENM, fields).map(([time, sender, seq, lat, lon]) => [
      near(+time, 5),
      sender,
      seq ? +seq : NaN,
      lat / 1e7,
      lon / 1e7,
    ]),
  );
});

withTshark("Wireshark's other containers, and frames cut by a snap length, read the same", async () => {
  const seen = async (file) =>
    (await readLog(file)).frames.map((f) => [Math.floor(f.timeS), f.seq, f.rssiDbm, f.outcome]);
  for (const options of [
    ['-F', 'pcap'],
    ['-F', 'nsecpcap'],
    ['-s', '90'],
  ]) {
    execFileSync('editcap', [...options, RADIOTAP, join(folder, 'edited')]);
    expect(await seen(join(folder, 'edited'))).toEqual(await seen(RADIOTAP));
  }
});

testWith(data('modems'))(
  'a flipped bit fails its checksum, and a cut file keeps its whole frames',
  async () => {
    const bytes = readFileSync(RADIOTAP);
    bytes[bytes.indexOf('v2x', 20_000)] ^= 1;
    writeFileSync(join(folder, 'damaged'), bytes.subarray(0, bytes.lastIndexOf('v2x')));
    expect(await inspectFile(join(folder, 'damaged'))).toMatchObject({
      frames: 191,
      failedChecksums: 1,
      lost: 2,
      warnings: [expect.stringContaining('cut short')],
    });
  },
);
