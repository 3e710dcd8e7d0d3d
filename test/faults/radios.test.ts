import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { VirtualRadio } from '../../src/main/radios/virtual/virtual-radio.ts';
import { pathsLink, readRecord } from '../engine/support.ts';
import { openBadRadio } from '../stream/support.ts';
import { scenarioFile, spawnCli, spawnRadio } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { loopbackDevice, uhd } from '../support/uhd.ts';
import {
  atRate,
  eventIn,
  eventually,
  expectFailed,
  HOST,
  LIGHT,
  openService,
  tcpServer,
  udpSocket,
} from './support.ts';

const folder = scratchFolder();
const file = scenarioFile(folder, LIGHT);
const NARROW = {
  durationS: 3600,
  links: [pathsLink([{ gainDb: -70 }])],
  radio: { bandwidthHz: 0.5e6 },
  emulator: { regionUs: 1024 },
};

function start(name, scenario, ...flags) {
  const out = join(folder, name);
  const env = { ...process.env, FADEBENCH_HOME: folder };
  return { out, ...spawnCli(['run', scenario, '--out', out, ...flags], { env }) };
}

async function expectFailure({ ended, out }, cause) {
  expect(await ended).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(cause) });
  if (existsSync(out)) await expectFailed(out, cause);
}

/** A radio without a sample port, which is taken for hardware, behind a cable that can be pulled. */
async function hardwareRadio() {
  const radio = await VirtualRadio.open({ host: HOST, port: 0 });
  onTestFinished(() => radio.close());
  const { socket, port } = await udpSocket();
  const cable = { url: `udp://${HOST}:${port}`, isPulled: false };
  let senderPort;
  socket.on('message', (datagram, from) => {
    const isAnswer = from.port === radio.endpoint.port;
    if (!isAnswer) senderPort = from.port;
    if (!cable.isPulled) socket.send(datagram, isAnswer ? senderPort : radio.endpoint.port, HOST);
  });
  return cable;
}

test("a hardware radio's cable is pulled and put back, and what the modem missed meanwhile is not loss", async () => {
  const [cable, modem] = [await hardwareRadio(), await tcpServer()];
  const missed = [];
  let isDeaf = false;
  const catchUp = atRate(100, (seq) =>
    isDeaf ? missed.push(seq) : modem.write(`time=${(seq / 100 + 0.001).toFixed(3)} seq=${seq} rssi=-70\n`),
  );
  const run = start(
    'cable',
    scenarioFile(folder, NARROW),
    '--radio',
    cable.url,
    '--modem',
    `tcp://${HOST}:${modem.port}`,
  );
  await run.printed(/RSSI -70/);
  cable.isPulled = true;
  // The radio plays its lead, and repeats the last frame for a while.
  await sleep(500);
  catchUp();
  isDeaf = true;
  await sleep(300);
  const from = await eventIn(run.out, 'peer-silent');
  catchUp();
  cable.isPulled = isDeaf = false;
  await eventIn(run.out, 'unmuted', { from });
  await eventually(async () => (await readRecord(run.out)).rows.at(-1).seq > missed.at(-1));
  run.child.kill('SIGINT');
  expect((await run.ended).status).toBe(0);

  const { rows, types } = await readRecord(run.out);
  expect(types.slice(from)).toEqual(expect.arrayContaining(['peer-back', 'muted', 'unmuted', 'lost']));
  expect(rows.filter(({ seq }) => missed.includes(seq))).toEqual([]);
  const fates = readFileSync(join(run.out, 'modem-frames.csv'), 'utf8');
  expect(missed.filter((seq) => !fates.includes(`,${seq},outage,`))).toEqual([]);
  expect(missed.length).toBeGreaterThan(25);
});

test('a virtual radio that freezes and goes on costs no frame; one that is killed fails the run', async () => {
  const radio = await spawnRadio();
  const run = start('frozen', file, '--radio', radio.url);
  await run.printed(/simulated \d/);
  radio.child.kill('SIGSTOP');
  await sleep(2500);
  radio.child.kill('SIGCONT');
  await eventIn(run.out, 'peer-back', { from: await eventIn(run.out, 'peer-silent') });
  const { length } = (await readRecord(run.out)).rows;
  await eventually(async () => (await readRecord(run.out)).rows.length > length + 2);
  radio.child.kill('SIGKILL');
  await expectFailure(run, /the radio at udp:.* has closed the connection/);
  const { rows } = await readRecord(run.out);
  expect(rows.map(({ seq, received }) => received && seq)).toEqual([...rows.keys()]);

  const next = start('absent', file, '--radio', radio.url, '--fast');
  await expectFailure(next, /no radio answers at/);
  expect(existsSync(next.out)).toBe(false);
});

test('no run waits for ever: not for a frozen radio, nor for frames that never pass', async () => {
  const radio = await spawnRadio();
  const run = start('stopped', file, '--radio', radio.url);
  await run.printed(/simulated \d/);
  radio.child.kill('SIGSTOP');
  run.child.kill('SIGINT');
  const late = start('late', file, '--radio', radio.url, '--fast');
  const starving = await openBadRadio({ drops: ({ type }) => type === 'frame' });
  const starved = start('starved', file, '--radio', starving, '--fast');
  await expectFailure(run, /has stopped answering/);
  await expectFailure(late, /does not answer/);
  await expectFailure(starved, /gets no frames/);
});

testWith(uhd)(
  'a USRP bridge that stalls goes on; one that hangs fails the run, and the next gets a new one',
  async () => {
    const device = await loopbackDevice(join(folder, 'usrp'), { real_time: 1 });
    const service = await openService(device.home, { env: device.env });
    const { pid } = service.child;
    const signalBridge = (signal) =>
      process.kill(Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')), signal);
    await service.call('devices.save', { address: device.radio, usrp: { latencyMs: 200 } });
    const out = await service.start(NARROW);
    await service.playing();
    const from = (await readRecord(out)).events.length;
    signalBridge('SIGSTOP');
    await sleep(2000);
    signalBridge('SIGCONT');
    for (const type of ['peer-silent', 'peer-back', 'overflow', 'muted', 'unmuted'])
      await eventIn(out, type, { from });

    signalBridge('SIGSTOP');
    await service.over();
    await expectFailed(out, /the UHD bridge has stopped answering/);
    await service.start(NARROW, { durationS: 0.05 });
    expect((await service.over()).manifest.state).toBe('finished');
  },
);
