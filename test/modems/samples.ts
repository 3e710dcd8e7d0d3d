// A few frames in each modem format.
import { dot11, its6, pcap, SENDER } from './support.ts';

export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const int16s = (...values) => Buffer.from(Int16Array.from(values).buffer);

export function llc(headerBytes, seq, powers, fcsPassed = 1) {
  const [body, at] = [Buffer.concat([dot11(seq), Buffer.alloc(4)]), headerBytes === 56 ? 12 : 8];
  const header = Buffer.alloc(headerBytes);
  int16s(2, headerBytes + body.length).copy(header);
  header.set([0, 0, 10, fcsPassed, ...int16s(...powers, -200, -202)], at);
  header.writeUInt16LE(body.length, at + 24);
  return Buffer.concat([header, body]);
}

export const c2p = (seq) =>
  Buffer.concat([
    hex('11 00000064 000001f4 b4 00 01 0c 01 1c6dd500 03e56b2e 03e8 0000 7f b5 7f a1 0000 0000'),
    dot11(seq),
  ]);
export const fieldtest = (seq, a, b, noise) =>
  `1500000000.${seq},1.5,48.1,16.3,90,10,400,1499,${seq},48.2,16.4,0,0,${a},${noise},${b},${noise},R12QPSK,${SENDER}\n`;
export const radiotap = (seq, dbm) =>
  Buffer.concat([hex('0000 0900 20000000'), Buffer.from([dbm]), dot11(seq)]);

/** Each holds the frames 1 to 3, at −71 to −73 dBm. */
const three = (write) => Buffer.concat([1, 2, 3].map((seq) => Buffer.from(write(seq, -70 - seq))));
export const SAMPLES = {
  pcap: pcap(
    127,
    [1, 2, 3].map((seq) => radiotap(seq, -70 - seq)),
  ),
  esp32: three((seq, dbm) => its6(seq + 0.5, dbm, dot11(seq))),
  'cohda-llc': three((seq, dbm) => llc([36, 52, 56][seq - 1], seq, [-32768, 2 * dbm])),
  'cohda-fieldtest': three((seq, dbm) => fieldtest(seq, 2 * dbm, 0, -200)),
  'json-lines': three((seq, rssi) => `v2x/out ${JSON.stringify({ stationID: 'é', radio: { seq, rssi } })}\n`),
  columns: Buffer.concat([
    Buffer.from('Drive 1\r\nSeq;RSSI (dBm)\r\n'),
    three((seq, dbm) => `${seq};${dbm},0\r\n`),
  ]),
  'key-value': three((seq, dbm) => `\x1b[32mI (12) RX: seq=${seq} rssi: ${dbm}dBm\x1b[0m\r`),
  pattern: three((seq, dbm) => `[12] got #${seq}  on 180 at ${dbm} dBm\n`),
};
export const mappingOf = (format) =>
  format === 'pattern' ? { pattern: 'got #{seq} on {*} at {rssi} dBm' } : {};
