import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync, mkdtempSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { isActive } from '../../src/api/live.ts';
import { recordFacts } from '../../src/main/runs/facts.ts';
import { pathsLink, readRecord } from '../engine/support.ts';
import { eventsIn } from '../radios/support.ts';
import { spawnCli } from '../support/cli.ts';
import { connectBench } from '../support/script-client.ts';

export const HOST = '127.0.0.1';

/** Polls seldom, since most conditions here read a whole record or ask the service. */
export const eventually = (condition) => vi.waitUntil(condition, { interval: 80, timeout: 90_000 });

export const MODEM = { frameBytes: 40, framesPerSecond: 20 };

/** Long regions and few short frames cost little. It lasts until it is stopped. */
export const LIGHT = {
  durationS: 3600,
  emulator: { regionUs: 2048 },
  links: [pathsLink([{ gainDb: -70 }], { modem: MODEM })],
};

/** The same, with an antenna on the vehicle "7" of a feed. */
export const DRIVEN = {
  durationS: 3600,
  emulator: { regionUs: 2048, maxDopplerHz: 400 },
  scene: { vehicles: [{ id: '7', waypoints: [[0, 100, 50]] }] },
  links: [
    {
      ...{ tx: { position: [0, 0] }, rx: { vehicle: '7' }, channel: { model: 'geometric' } },
      modem: MODEM,
    },
  ],
};

/** Replaces a file at once, so that its reader never sees a part. */
export function putFile(path, text) {
  writeFileSync(`${path}.part`, text);
  renameSync(`${path}.part`, path);
}

/** `env` loads saboteur.js into the product. `order` gives one of its threads an act. */
export function saboteur(parent, more = {}) {
  const orders = mkdtempSync(join(parent, 'orders-'));
  const NODE_OPTIONS = `--import=${new URL('saboteur.js', import.meta.url)}`;
  return {
    orders,
    env: { ...process.env, NODE_OPTIONS, SABOTEUR_ORDERS: orders, ...more },
    order: (thread, act) => putFile(join(orders, thread), act),
  };
}

/** Waits for an event of a record that is being written, beyond the first `from` events. Gives the count up to it. */
export function eventIn(folder, type, { from = 0, link } = {}) {
  const isWanted = (event, i) => i >= from && event.type === type && (link ?? event.link) === event.link;
  const count = () => existsSync(join(folder, 'events.jsonl')) && eventsIn(folder).findIndex(isWanted) + 1;
  return eventually(count);
}

/** A script's connection to a service. `runs` is where the test finds its records. */
export async function driveService(url, runs) {
  const bench = await connectBench(url);
  const status = (holds) => eventually(() => bench.call('live.status').then((now) => holds(now) && now));
  const refOf = (scenario) => ({ id: 'bundled:one-path', draft: { version: 1, ...scenario } });
  const service = {
    ...bench,
    url,
    refOf,
    status,
    /** Gives the record's folder. */
    start: async (scenario, more = {}) =>
      join(runs, (await bench.call('live.start', { scenario: refOf(scenario), ...more })).run),
    playing: (forS = 0.1) => status(({ health }) => health?.elapsedS > forS),
    over: async () => readRecord(join(runs, (await status(({ state }) => !isActive(state))).run)),
    stop: () => bench.call('live.stop').then(service.over),
    async expectNextRun() {
      await service.start(LIGHT, { durationS: 0.05, fast: true, demo: true });
      expect((await service.over()).manifest).toMatchObject({ state: 'finished', summary: { per: 0 } });
    },
  };
  return service;
}

/** `fadebench serve` for one test. The options are those of `spawnCli`. */
export async function openService(home, { runs = join(home, 'runs'), ...options } = {}) {
  const cli = spawnCli(['serve', '--home', home, '--port', 0, '--json'], options);
  const { url } = JSON.parse((await cli.printed(/\{.*\}/))[0]);
  return { ...cli, ...(await driveService(url, runs)) };
}

/** A failed run's record says why, in both places, and its files agree. */
export async function expectFailed(folder, cause) {
  const { manifest, events, rows } = await readRecord(folder);
  const message = expect.stringMatching(cause);
  expect(manifest).toMatchObject({ state: 'failed', error: message, summary: { framesSent: rows.length } });
  expect(events.at(-1)).toMatchObject({ type: 'failed', severity: 'error', message });
  expect(await recordFacts(folder)).toMatchObject({ state: 'failed', warnings: [] });
  return rows;
}

/** A UDP socket on a free loopback port, closed with the test. */
export async function udpSocket() {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 });
  await once(socket.bind(0, HOST), 'listening');
  let closed;
  const close = () => (closed ??= once(socket.close(), 'close'));
  onTestFinished(close);
  return { socket, port: socket.address().port, close };
}

export async function freeUdpPort() {
  const { port, close } = await udpSocket();
  await close();
  return port;
}

/** A TCP server on loopback that can `leave`, with its connections, and come `back` on the same port. */
export async function tcpServer(serve = () => undefined) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('error', () => undefined).on('close', () => sockets.delete(socket)));
    serve(socket);
  });
  await once(server.listen(0, HOST), 'listening');
  const { port } = server.address();
  const leave = () => void [server.close(), sockets.forEach((socket) => socket.destroySoon())];
  onTestFinished(leave);
  const write = (bytes) => sockets.forEach((socket) => socket.writable && socket.write(bytes));
  return { port, write, leave, back: () => once(server.listen(port, HOST), 'listening') };
}

/** Calls `send` with 0, 1, 2 and so on, each at its time or as soon after as can be, until the test ends. */
export function atRate(perSecond, send) {
  const startMs = performance.now();
  let next = 0;
  const catchUp = () => {
    while (next < ((performance.now() - startMs) * perSecond) / 1000) send(next++);
  };
  const timer = setInterval(catchUp, 10);
  onTestFinished(() => clearInterval(timer));
  return catchUp;
}

/** Wraps `send`: of the datagrams that pass, these shares are lost, repeated, and held back behind the next. */
export function badNetwork(random, { lost = 0, repeated = 0, reordered = 0 }, send) {
  let held;
  return (datagram) => {
    if (random.uniform() < lost) return;
    if (!held && random.uniform() < reordered) return void (held = datagram);
    for (const one of [datagram, held, random.uniform() < repeated && datagram]) if (one) send(one);
    held = undefined;
  };
}
