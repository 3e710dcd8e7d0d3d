// `serve`, the radio's UDP port and a UDP modem on its own are with their other tests.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import { DRIVEN, HOST, LIGHT, openService, tcpServer, udpSocket } from './support.ts';

const folder = scratchFolder();
const out = join(folder, 'record');

test.each([
  ["the radio's sample port", tcpServer, (port) => ['radio', '--port', port]],
  ['a played scenario', tcpServer, (port) => ['play', 'left-turn', '--to', `rdb://${HOST}:${port}`]],
  [
    'a ZMQ radio',
    tcpServer,
    (port) => [
      'run',
      'one-path',
      '--out',
      out,
      '--radio',
      `zmq:in=ipc://${folder}/in,out=tcp://${HOST}:${port}`,
    ],
  ],
])('a port in use for %s is bad input, named in one line', async (_, occupy, argsOf) => {
  const { port } = await occupy();
  const { status, stderr } = await runCli(argsOf(port), { env: { ...process.env, FADEBENCH_HOME: folder } });
  expect(stderr).toMatch(new RegExp(`^fadebench: .*${port}.* in use.*\n$`));
  expect([status, existsSync(out)]).toEqual([2, false]);
});

test('the service refuses a feed or a modem whose port is in use, and takes it once it is free', async () => {
  const service = await openService(join(folder, 'home'));
  const { port, close } = await udpSocket();
  const inUse = (text) => ({ kind: 'input', message: expect.stringContaining(text) });
  await service.call('modems.save', {
    setup: { name: 'obu', inRuns: true, transport: { kind: 'udp', port } },
  });
  await expect(service.start(LIGHT)).rejects.toMatchObject(inUse('another program listens'));
  await service.call('modems.remove', { name: 'obu' });
  const configure = (kind) => service.call('feed.configure', { enabled: true, kind, port });
  for (const kind of ['rdb+udp', 'osi', 'json'])
    await expect(configure(kind)).rejects.toMatchObject(inUse(`${port} is in use`));
  await expect(service.start(DRIVEN)).rejects.toMatchObject(inUse(`${port} is in use`));
  expect(await service.call('records.list')).toEqual([]);
  await close();
  expect((await service.call('feed.view')).health).toMatchObject({ state: 'waiting', problem: null });
});
