import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { modemSchema } from '../../src/api/modems.ts';
import { createDecoder } from '../../src/formats/modems/formats.ts';
import { Modem } from '../../src/main/modems/modem.ts';

export const SENDER = '04:e5:48:00:00:01';

/** A broadcast data frame, without FCS, built here and not by the product. */
export function dot11(seq, { sender = SENDER, payload = Buffer.alloc(20, 7) } = {}) {
  const hex = `08000000ffffffffffff${sender.replaceAll(':', '')}ffffffffffff0000aaaa030000000800`;
  const frame = Buffer.concat([Buffer.from(hex, 'hex'), payload]);
  frame.writeUInt16LE((seq % 4096) << 4, 22);
  return frame;
}

export function its6(timeS, rssiDbm, frame) {
  const header = Buffer.alloc(15);
  header.write('ITS6');
  header.writeUInt32LE(Math.floor(timeS), 4);
  header.writeUInt32LE(Math.floor((timeS % 1) * 1e6), 8);
  header.writeUInt16LE(frame.length, 12);
  header.writeInt8(rssiDbm, 14);
  return Buffer.concat([header, frame]);
}

/** `stampOf` gives a packet's seconds and microseconds. */
export function pcap(linkType, packets, stampOf = (i) => [1e9 + i, 0]) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const records = packets.flatMap((bytes, i) => [words(...stampOf(i), bytes.length, bytes.length), bytes]);
  return Buffer.concat([words(0xa1b2c3d4, 0x40002, 0, 0, 65535, linkType), ...records]);
}

export function decode(format, pieces, mapping) {
  const result = { frames: [], skipped: 0, notes: [] };
  const sink = {
    frame: (frame) => result.frames.push(frame),
    skipped: (bytes) => (result.skipped += bytes),
    note: (text) => result.notes.push(text),
  };
  const decoder = createDecoder(format, sink, mapping);
  for (const piece of pieces) decoder.push(Buffer.from(piece));
  decoder.end();
  return result;
}

export function cutAt(bytes, places) {
  const ends = [...new Set(places.map((at) => at % bytes.length)), bytes.length]
    .filter(Boolean)
    .sort((a, b) => a - b);
  return ends.map((end, i) => bytes.subarray(ends[i - 1] ?? 0, end));
}

export function tshark(file, fields, ...options) {
  const args = ['-n', '-r', file, ...options, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const { stdout, status, stderr } = spawnSync('tshark', args, { encoding: 'utf8', maxBuffer: 1 << 26 });
  if (status !== 0) throw new Error(stderr);
  return stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
}

export async function openModem(setup, listener) {
  const modem = new Modem(modemSchema.parse({ name: 'test', ...setup }), listener);
  await modem.open();
  onTestFinished(() => modem.close());
  return modem;
}

const PLUG = `
import os, pty, sys, threading, tty
master, slave = pty.openpty()
tty.setraw(slave)
os.symlink(os.ttyname(slave), sys.argv[1])
def console():
    while True: os.write(1, os.read(master, 4096))
os.write(2, b'ready')
threading.Thread(target=console, daemon=True).start()
while data := os.read(0, 65536):
    while data: data = data[os.write(master, data):]
os.unlink(sys.argv[1])
os._exit(0)`;

/** A modem's end of a serial line: Python's pseudo-terminal, under a name that survives an unplug. */
export async function plugIn(path) {
  const child = spawn('python3', ['-c', PLUG, path]);
  // A sender may write once more while the test ends.
  child.stdin.on('error', () => undefined);
  onTestFinished(() => void child.kill());
  await once(child.stderr, 'data');
  const device = {
    heard: '',
    write: (bytes) => new Promise((done) => child.stdin.write(bytes, done)),
    async unplug() {
      child.stdin.end();
      await once(child, 'close');
    },
  };
  child.stdout.on('data', (text) => (device.heard += text));
  return device;
}
