// Live input that comes too fast.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { FeedMonitor } from '../../src/main/feeds/monitor.ts';
import { withinRate } from '../../src/main/feeds/sockets.ts';
import { FloodGate } from '../../src/main/modems/flood-gate.ts';
import { startServer } from '../../src/main/server/server.ts';
import { SOCKET_LIMITS } from '../../src/main/server/sockets.ts';
import { Service } from '../../src/main/service/service.ts';
import { openModem } from '../modems/support.ts';
import { scratchFolder } from '../support/outside.ts';

const folder = scratchFolder();
const PATIENTLY = { timeout: 120_000 };

test("a feed's datagrams past the rate are counted as faults, and later ones are read", () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const monitor = new FeedMonitor();
  let read = 0;
  const receive = withinRate({ pushDatagram: () => read++ }, monitor);
  for (let i = 0; i < 101_000; i++) receive(new Uint8Array());
  expect(Math.abs(read - 100_000)).toBeLessThan(2);
  expect(monitor.health(0).faults).toEqual([
    { cause: 'a datagram beyond 20000 a second', count: 101_000 - read },
  ]);
  now.mockReturnValue(1);
  read = 0;
  receive(new Uint8Array());
  expect(read).toBe(1);
});

test("a modem's gate passes its full rate, and opens again at the start of a line", () => {
  const gate = new FloodGate(false);
  const admit = (text, nowS) => gate.admit(Buffer.from(text), nowS, 'columns')?.toString();
  const second = '1,-70\r\n'.repeat(20_000);
  for (let nowS = 0; nowS < 30; nowS++) expect(admit(second, nowS)).toBe(second);
  admit(second.repeat(6), 30);
  expect([admit('1', 30), admit('2', 30.9), admit('3,-7', 32), admit('0\n124,-70\n', 32)]).toEqual([
    undefined,
    undefined,
    undefined,
    '\n124,-70\n',
  ]);
});

test("a modem's flood is an outage, in which no frame counts as lost", async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const accepted = once(server, 'connection');
  const outages = [];
  const transport = { kind: 'tcp', host: '127.0.0.1', port: server.address().port };
  const modem = await openModem(
    { transport, format: 'key-value' },
    { outage: (cause) => outages.push(cause) },
  );
  const [socket] = await accepted;
  onTestFinished(() => void socket.destroy());
  socket.on('error', () => undefined);
  let seq = 0;
  const send = () => socket.write(`seq=${seq++} rssi=-70\n`);
  const meanwhile = (act, value) => vi.waitUntil(() => (act(), value()), PATIENTLY);
  await meanwhile(send, () => modem.status.senders[0]?.frames > 2);
  await meanwhile(
    () => socket.writableLength === 0 && socket.write(',\n'.repeat(60_000)) && send(),
    () => outages.length > 0,
  );
  await meanwhile(send, () => modem.state === 'listening');
  await modem.close();
  expect(outages[0]).toMatch(/faster than 8 MB or 20000 lines a second/);
  expect(modem.status.senders[0].lost).toBe(0);
  expect(modem.status.senders[0].unobserved).toBeGreaterThan(0);
});

test('a client past the rate is made to wait, and every command is answered', async () => {
  const pause = vi.spyOn(WebSocket.prototype, 'pause');
  const service = new Service(folder);
  const server = await startServer(service, { port: 0, limits: { ...SOCKET_LIMITS, commandsPerS: 10 } });
  onTestFinished(() => server.close().then(() => service.close()));
  const socket = new WebSocket(server.url.replace('http', 'ws').replace('/?', '/socket?'));
  await once(socket, 'open');
  const results = [];
  socket.on('message', (reply) => results.push(JSON.parse(reply).result.host));
  for (const count of [60, 61]) {
    for (let id = results.length; id < count; id++) socket.send(JSON.stringify({ id, command: 'app.info' }));
    await vi.waitUntil(() => results.length === count, PATIENTLY);
  }
  expect([new Set(results), pause.mock.calls.length > 0]).toEqual([new Set(['server']), true]);
});
