import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../support/cli.ts';
import { scratchFolder, testWith, tool } from '../support/outside.ts';
import { dot11, its6, openModem, pcap, plugIn } from './support.ts';

const folder = scratchFolder();
const withTerminal = testWith(tool('python3'));
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const lines = (numbers) => numbers.map((seq) => `{"seq":${seq},"rssi":-70}\r\n`).join('');
const heard = (modem, frames) => until(() => modem.status.senders[0]?.frames === frames);

async function totalsOf(modem) {
  await modem.close();
  return modem.status.senders[0];
}

withTerminal('a serial line: cut lines, boot noise, an unplug and a return, with exact counts', async () => {
  const path = join(folder, 'ttyA');
  let device = await plugIn(path);
  const modem = await openModem({
    transport: { kind: 'serial', path },
    startCommands: ['log on'],
    stopCommands: ['^C'],
  });
  await modem.command('start');
  await device.write(Buffer.from('\x00\xff\xfeinit done\r\nlevel: 3\r\n', 'latin1'));
  for (const byte of Buffer.from(lines([0, 1, 2, 3])))
    await device.write(Buffer.of(byte)).then(() => sleep(1));
  await device.write(`${lines(range(4, 100).filter((seq) => seq % 10 !== 5))}{"seq":100,"rs`);
  await heard(modem, 90);
  await until(() => device.heard === 'log on\r');
  await device.unplug();
  await until(() => modem.state === 'outage');

  device = await plugIn(path);
  await until(() => device.heard === 'log on\r');
  await device.write(`si":-1}\r\nU-Boot 2020.04\r\n${lines(range(400, 500).filter((seq) => seq !== 450))}`);
  await heard(modem, 189);
  expect(modem.status).toMatchObject({ state: 'listening', format: 'json-lines' });
  expect(await totalsOf(modem)).toMatchObject({
    frames: 189,
    lost: 11,
    unobserved: 300,
    meanRssiDbm: -70,
    restarts: 0,
  });
  expect(modem.status.outages).toBe(1);
  await until(() => device.heard === 'log on\r\x03');
});

withTerminal('5,000 frames a second of 300 bytes lose nothing on a serial line', async () => {
  const path = join(folder, 'ttyB');
  const device = await plugIn(path);
  const modem = await openModem({ transport: { kind: 'serial', path, baudRate: 3e6 } });
  const [startMs, payload] = [performance.now(), Buffer.alloc(268, 1)];
  for (let sent = 0; sent < 15_000; await sleep(2)) {
    const due = range(sent, Math.min(15_000, Math.ceil(5 * (performance.now() - startMs))));
    void device.write(Buffer.concat(due.map((seq) => its6(seq / 5000, -70, dot11(seq, { payload })))));
    sent += due.length;
  }
  await heard(modem, 15_000);
  expect(await totalsOf(modem)).toMatchObject({ sent: 15_000, lost: 0, duplicates: 0, restarts: 0 });
  expect(modem.status.skippedBytes).toBe(0);
});

withTerminal('a reboot behind a port that stays is an outage', async () => {
  const path = join(folder, 'ttyC');
  const device = await plugIn(path);
  const modem = await openModem({ transport: { kind: 'serial', path } });
  const records = (numbers, timeS) => Buffer.concat(numbers.map((seq) => its6(timeS(seq), -70, dot11(seq))));
  await device.write(records(range(0, 10), (seq) => 500.001 + seq / 100));
  await heard(modem, 10);
  await device.write('ESP-ROM:esp32c5\r\n');
  await until(() => modem.status.cause === 'the modem is booting');
  await device.write(records(range(30, 40), (seq) => 0.001 + seq / 100));
  await heard(modem, 20);
  expect(await totalsOf(modem)).toMatchObject({ lost: 0, unobserved: 20 });
});

withTerminal('text at the wrong baud rate is told from text in an unknown form', async () => {
  const path = join(folder, 'ttyD');
  const device = await plugIn(path);
  const modem = await openModem({ transport: { kind: 'serial', path, baudRate: 9600 } });
  await device.write('got 7 at -70\n'.repeat(10));
  await until(() => /no line gives a frame/.test(modem.status.hints[0]));
  modem.reconfigure({ ...modem.setup, mapping: { pattern: 'got {seq} at {rssi}' } });
  expect(modem.view.frames).toHaveLength(10);
  await device.write(Buffer.alloc(400, Buffer.of(0x80, 0x00, 0xf8, 0x78, 0xfe)));
  await until(() => /baud rate of 9600 looks wrong/.test(modem.status.hints[0]));
});

test('a port that is missing, or is no port, is refused with its cause', async () => {
  await expect(openModem({ transport: { kind: 'serial', path: join(folder, 'none') } })).rejects.toThrow(
    'is the modem plugged in?',
  );
  await expect(openModem({ transport: { kind: 'serial', path: folder } })).rejects.toThrow(
    'not a serial port',
  );
});

test('UDP listens on loopback, and a datagram ends its line', async () => {
  const sender = createSocket('udp4').bind(0, '127.0.0.1');
  await once(sender, 'listening');
  const { port } = sender.address();
  await expect(openModem({ transport: { kind: 'udp', port } })).rejects.toThrow('another program listens');
  await new Promise((done) => sender.close(done));
  const modem = await openModem({ transport: { kind: 'udp', port } });
  expect(modem.setup.transport.host).toBe('127.0.0.1');
  const socket = createSocket('udp4');
  onTestFinished(() => void socket.close());
  for (const seq of [1, 2, 4, 3, 3, 6]) socket.send(`seq=${seq} rssi=-70`, port, '127.0.0.1');
  await heard(modem, 6);
  expect(await totalsOf(modem)).toMatchObject({ lost: 1, duplicates: 1, reordered: 1 });
});

test('TCP connects again after the modem closes', async () => {
  const texts = [lines(range(0, 10)), lines(range(20, 30))];
  const server = createServer((socket) => socket[texts.length === 2 ? 'end' : 'write'](texts.shift()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const modem = await openModem({
    transport: { kind: 'tcp', host: '127.0.0.1', port: server.address().port },
  });
  await heard(modem, 20);
  expect(await totalsOf(modem)).toMatchObject({ lost: 0, unobserved: 10 });
});

test('a file is followed as it grows, and a pipe through two writers', async () => {
  const [file, pipe] = [join(folder, 'log'), join(folder, 'pipe')];
  writeFileSync(file, lines([0, 1, 3]));
  const follower = await openModem({ transport: { kind: 'file', path: file } });
  await heard(follower, 3);
  appendFileSync(file, lines([4, 6]));
  await heard(follower, 5);
  expect((await totalsOf(follower)).lost).toBe(2);

  execFileSync('mkfifo', [pipe]);
  const reader = await openModem({ transport: { kind: 'file', path: pipe } });
  await writeFile(pipe, pcap(105, [dot11(1), dot11(2)]));
  await until(() => reader.state === 'waiting');
  await writeFile(pipe, pcap(105, [dot11(9), dot11(10)]));
  await heard(reader, 4);
  expect(await totalsOf(reader)).toMatchObject({ lost: 0, unobserved: 6 });
});

test('a command is ended with its children, and its last words explain an outage', async () => {
  const pidFile = join(folder, 'pid');
  const command = `sleep 60 & echo $! > '${pidFile}'; echo seq=1 rssi=-70; wait`;
  const modem = await openModem({ transport: { kind: 'command', command } });
  await heard(modem, 1);
  await modem.close();
  const stateOfChild = () =>
    execFileSync('sh', ['-c', `ps -o stat= -p ${readFileSync(pidFile, 'utf8').trim()} || true`], {
      encoding: 'utf8',
    });
  await until(() => !/^[RS]/.test(stateOfChild()));

  const causes = [];
  await openModem(
    { transport: { kind: 'command', command: 'echo no such device >&2; exit 3' } },
    { outage: (cause) => causes.push(cause) },
  );
  expect(await until(() => causes[0])).toBe('the command ended with status 3: no such device');
});
