import { once } from 'node:events';
import { createReadStream, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { MAX_MESSAGE_BYTES } from '../../src/api/wire.ts';
import { DEFAULT_PORT, startServer } from '../../src/main/server/server.ts';
import { SOCKET_LIMITS } from '../../src/main/server/sockets.ts';
import { Service } from '../../src/main/service/service.ts';
import { chromium, newPage, openBench } from '../support/browser.ts';
import { runCli, spawnCli, until } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { connectBench } from '../support/script-client.ts';
import { LONG_RUN, onlyManifest } from './support.ts';

const folder = scratchFolder();

async function openServer(limits = {}) {
  const service = new Service(folder);
  const server = await startServer(service, { port: 0, limits: { ...SOCKET_LIMITS, ...limits } });
  onTestFinished(() => server.close().then(() => service.close()));
  const { port, search, origin } = new URL(server.url);
  /** Unlike fetch, it sends the path and the headers as they are given. */
  async function get(path, headers = {}, method = 'GET') {
    const [response] = await once(
      request({ host: '127.0.0.1', port, path, headers, method }).end(),
      'response',
    );
    return {
      status: response.statusCode,
      headers: response.headers,
      body: (await response.toArray()).join(''),
    };
  }
  const upgrade = (path, headers = {}) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers });
      socket.on('open', () => resolve(101)).on('error', ({ message }) => resolve(Number(message.slice(-3))));
    });
  return { service, url: server.url, port, search, origin, get, upgrade };
}

async function otherServer(port, page = '') {
  const server = createServer((_, response) => response.setHeader('Content-Type', 'text/html').end(page));
  onTestFinished(() => void server.close());
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server.address().port;
}

describe('who is answered', () => {
  test('nobody without the token', async () => {
    const { get, upgrade, search, port, service } = await openServer();
    const [, script] = /src="\.(.+?)"/.exec((await get(`/${search}`)).body);
    const { url: download } = await service.files.offer('a.csv', 'secret');
    const wrong = [
      ['', {}],
      ['?token=', {}],
      [search.slice(0, -1), {}],
      [`${search}x`, {}],
      ['', { cookie: `fadebench-${port}=x` }],
    ];
    for (const [query, headers] of wrong) {
      for (const path of ['/', script, download, '/missing']) {
        const { status, body, headers: sent } = await get(path + query, headers);
        expect([status, body, sent['set-cookie']]).toEqual([
          403,
          expect.stringMatching(/^Open the/),
          undefined,
        ]);
      }
      expect(await upgrade(`/socket${query}`, headers)).toBe(403);
    }
  });

  test('the token sets a cookie for this port, which then is enough', async () => {
    const { get, upgrade, search, port, origin } = await openServer();
    const { headers } = await get(`/${search}`);
    expect(headers['set-cookie']).toEqual([
      `fadebench-${port}=${search.slice(7)}; Path=/; HttpOnly; SameSite=Strict`,
    ]);
    expect(headers['content-security-policy']).toMatch(
      /default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect(headers).toMatchObject({ 'x-content-type-options': 'nosniff', 'referrer-policy': 'no-referrer' });
    const cookie = `other=1; fadebench-${port}=stale; ${headers['set-cookie'][0].split(';')[0]}`;
    expect((await get('/', { cookie, 'sec-fetch-site': 'same-origin' })).status).toBe(200);
    expect(await upgrade('/socket', { cookie, origin })).toBe(101);
    expect(await upgrade('/other', { cookie, origin })).toBe(404);
    expect((await get('/', { cookie }, 'POST')).status).toBe(405);
  });

  test('no other origin, site or host name, even with the token', async () => {
    const { get, upgrade, search, port } = await openServer();
    for (const headers of [
      { origin: 'http://other.test' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1' },
      { 'sec-fetch-site': 'cross-site' },
      { 'sec-fetch-site': 'same-site' },
      { host: `other.test:${port}`, origin: `http://other.test:${port}` },
      { host: `127.0.0.1.other.test:${port}` },
    ]) {
      expect((await get(`/${search}`, headers)).status, JSON.stringify(headers)).toBe(403);
      expect(await upgrade(`/socket${search}`, headers)).toBe(403);
    }
    expect((await get(`/${search}`, { host: 'other.test@localhost' })).status).toBe(400);
    const tunnel = { host: 'localhost:9000', origin: 'http://localhost:9000' };
    expect(await upgrade(`/socket${search}`, tunnel)).toBe(101);
  });

  test("no path leads out of the page's folder", async () => {
    const { get, search } = await openServer();
    const paths = [
      '/../main/cli.js',
      '/%2e%2e/main/cli.js',
      '/..%2fmain/cli.js',
      '/..\\main\\cli.js',
      '/assets',
      '/%00.js',
      '/%',
      '//main/cli.js',
      '/download/../../main/cli.js',
    ];
    for (const path of paths) expect((await get(path + search)).status, path).toBe(404);
  });

  testWith(chromium)(
    'the page drops the token from its address, reloads, and is closed to other pages',
    async () => {
      const { page, url, errors, close } = await openBench();
      await page.getByRole('button', { name: 'Use the dark theme' }).click();
      expect(page.url()).not.toContain('token');
      const script = await connectBench(url);
      await until(async () => (await script.call('app.info')).theme === 'dark');
      await page.reload();
      await page.getByRole('button', { name: 'Use the light theme' }).waitFor();
      expect(await page.evaluate(() => document.cookie)).toBe('');
      expect(errors).toEqual([]);

      // Another port is the same site, so the browser does send the cookie.
      const { origin } = new URL(url);
      await page.goto(`http://127.0.0.1:${await otherServer(0)}/`);
      const outcome = await page.evaluate(
        (address) =>
          new Promise((resolve) => {
            const socket = new globalThis.WebSocket(address);
            socket.onopen = socket.onerror = ({ type }) => resolve(type);
          }),
        `${origin.replace('http', 'ws')}/socket`,
      );
      expect(outcome).toBe('error');
      expect((await (await newPage()).goto(origin)).status()).toBe(403);
      await close();
    },
  );
});

describe('limits', () => {
  test.each([
    ['is not JSON', 'hello', 1008],
    ['is binary', Buffer.from('{"id":1,"command":"app.info"}'), 1008],
    ['is too large', 'x'.repeat(MAX_MESSAGE_BYTES + 1), 1009],
  ])('a message that %s ends only its own client', async (_, message, code) => {
    const { url } = await openServer();
    const [bad, good] = [await connectBench(url), await connectBench(url)];
    bad.socket.send(message);
    expect((await once(bad.socket, 'close'))[0]).toBe(code);
    expect((await good.call('app.info')).host).toBe('server');
  });

  test('a client that does not read is dropped, and its place is free again', async () => {
    const { url, upgrade, search, service } = await openServer({ clients: 1, unsentBytes: 2 ** 20 });
    service.settings.warnings.push('x'.repeat(2 ** 20));
    const { socket } = await connectBench(url);
    expect(await upgrade(`/socket${search}`)).toBe(503);
    socket.pause();
    for (let id = 0; id < 60; id++) socket.send(JSON.stringify({ id, command: 'app.info' }));
    await until(async () => (await upgrade(`/socket${search}`)) === 101);
    socket.terminate();
  });

  test('a client that has vanished is dropped', async () => {
    const { port, search } = await openServer({ pingMs: 20 });
    const socket = new WebSocket(`ws://127.0.0.1:${port}/socket${search}`, { autoPong: false });
    expect((await once(socket, 'close'))[0]).toBe(1006);
  });
});

test('files go up in pieces, and come down as attachments', async () => {
  const { url, service } = await openServer();
  const client = await connectBench(url);
  const bytes = Buffer.alloc(2.5 * 2 ** 20, 'abcdefg');
  const { id } = await client.upload('map.osm', bytes);
  const response = await client.download(
    await service.files.offer("Neukölln's <b>.html", createReadStream(service.files.pathOf(id))),
  );
  expect(response.headers.get('content-type')).toBe('application/octet-stream');
  expect(response.headers.get('content-disposition')).toBe(
    "attachment; filename*=UTF-8''Neuk%C3%B6lln%27s%20_b_.html",
  );
  expect(bytes.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
});

describe('fadebench serve', () => {
  test('a busy default port gives way to a free one', async () => {
    await otherServer(DEFAULT_PORT).catch((error) => expect(error.code).toBe('EADDRINUSE'));
    const [url, port] = await spawnCli(['serve', '--home', folder]).printed(
      /^http:\/\/127\.0\.0\.1:(\d+)\/\?token=[\w-]{32}$/m,
    );
    expect(Number(port)).not.toBe(DEFAULT_PORT);
    expect((await fetch(url)).status).toBe(200);
  });

  test('a busy --port and a --home that is a file are bad input', async () => {
    const port = await otherServer(0);
    expect(await runCli(['serve', '--home', folder, '--port', port])).toMatchObject({
      status: 2,
      stderr: `fadebench: --port: port ${port} is in use; 0 takes a free one\n`,
    });
    const file = join(folder, 'file');
    writeFileSync(file, '');
    expect(await runCli(['serve', '--home', file, '--port', 0])).toMatchObject({
      status: 2,
      stderr: `fadebench: ${file}: this is a file, not a folder\n`,
    });
  });

  test('Ctrl-C stops a run and closes its record', async () => {
    const home = join(folder, 'interrupted');
    const { child, printed, ended } = spawnCli(['serve', '--home', home, '--port', 0, '--json']);
    const client = await connectBench(JSON.parse((await printed(/\{.*\}/))[0]).url);
    await client.call('live.start', LONG_RUN);
    child.kill('SIGINT');
    expect((await ended).status).toBe(0);
    expect(onlyManifest(home).state).toBe('stopped');
  });
});
