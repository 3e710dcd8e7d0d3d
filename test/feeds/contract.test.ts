// Every feed gives the same drive from its own protocol's reference point, angles and axes.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FeedMonitor } from '../../src/main/feeds/monitor.ts';
import { openFeed } from '../../src/main/feeds/open-feed.ts';
import { parseAddress } from '../../src/main/feeds/pose-feed.ts';
import { until } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import { answerTraci, COS, HEADING, jsonAt, osiAt, pointAt, rdbAt, SIN, STEP_S } from './simulators.ts';
import * as wire from './wire.ts';

const folder = scratchFolder();
const HOST = '127.0.0.1';
const TIMES = [0, 1, 2, 3, 4].map((step) => step * STEP_S);
const GARBAGE = Buffer.from('this is no pose, and long enough to be none');

async function overTcp(kind, sink, serve) {
  const server = createServer({ noDelay: true }, (socket) => serve(socket.on('error', () => undefined)));
  await once(server.listen(0, HOST), 'listening');
  onTestFinished(() => void server.close());
  return openFeed({ kind, host: HOST, port: server.address().port }, sink);
}

async function overUdp(kind, sink, datagrams) {
  const feed = await openFeed({ kind, host: HOST, port: 0 }, sink);
  const udp = createSocket('udp4');
  onTestFinished(() => void udp.close());
  for (const datagram of [GARBAGE, ...datagrams]) udp.send(datagram, feed.address.port, HOST);
  return feed;
}

/** Each sends something unusable first. A stream that cannot find its place again is cut, and is opened anew. */
const FEEDS = {
  rdb: (sink) =>
    overTcp('rdb', sink, (socket) => socket.write(Buffer.concat([GARBAGE, ...TIMES.map(rdbAt)]))),
  'rdb+udp': (sink) => overUdp('rdb+udp', sink, TIMES.map(rdbAt)),
  osi: (sink) =>
    overUdp(
      'osi',
      sink,
      TIMES.flatMap((timeS) => wire.esminiDatagrams(osiAt(timeS), 50)),
    ),
  json: (sink) => overUdp('json', sink, TIMES.map(jsonAt)),
  sumo(sink) {
    let connections = 0;
    return overTcp('sumo', sink, (socket) =>
      connections++ ? answerTraci(socket) : socket.resume().write(GARBAGE),
    );
  },
  trace(sink) {
    writeFileSync(join(folder, 'drive.osi'), Buffer.concat([wire.osiFile(TIMES.map(osiAt)), GARBAGE]));
    return openFeed({ kind: 'trace', file: join(folder, 'drive.osi') }, sink);
  },
};

describe.each(Object.keys(FEEDS))('%s', (kind) => {
  test('reports what it cannot use, gives the centre, heading, velocity and size, and is quiet once closed', async () => {
    const sink = wire.collector();
    const feed = await FEEDS[kind](sink);
    onTestFinished(() => feed.close().catch(() => undefined));
    if (feed.setPace) {
      await sleep(50);
      expect(sink.frames).toEqual([]);
      feed.setPace('real-time');
    }
    await until(() => sink.frames.length >= TIMES.length);
    await feed.close();
    for (const [i, timeS] of TIMES.entries()) {
      const [{ id, x, y, headingRad, velocityMps, lengthM, widthM, heightM }] = sink.frames[i].vehicles;
      const expected = [timeS, pointAt(timeS).x, pointAt(timeS).y, HEADING, 10 * COS, 10 * SIN, 5, 2, 1.5];
      expect([id, sink.frames[i].timeS, x, y, headingRad, ...velocityMps, lengthM, widthM, heightM]).toEqual([
        '7',
        ...expected.map((value) => expect.closeTo(value, 5)),
      ]);
      expect(sink.frames[i].anchors).toBeUndefined();
    }
    expect([...sink.faults, ...sink.problems].join()).toMatch(/no RDB|header|not JSON|not TraCI|cut short/);
    const count = sink.frames.length;
    await sleep(3 * 1000 * STEP_S);
    expect(sink.frames).toHaveLength(count);
  });
});

test('an address may leave out its host and its port', () => {
  expect(parseAddress('sumo', 'k')).toEqual({ kind: 'sumo', host: HOST, port: 8813 });
  expect(parseAddress('RDB+udp://[::1]:5', 'k')).toEqual({ kind: 'rdb+udp', host: '::1', port: 5 });
  for (const bad of ['vtd://a', 'json://a:70000', 'json://a:b'])
    expect(() => parseAddress(bad, 'k')).toThrow('k: ');
});

test('the health figures are those of the arrivals', () => {
  const monitor = new FeedMonitor();
  expect(monitor.health(0).state).toBe('waiting');
  for (let i = 0; i < 200; i++) monitor.take({ timeS: i / 100, vehicles: [] }, 20 * i + (i % 2 ? 3 : -3));
  const close = (value) => expect.closeTo(value, 1);
  expect(monitor.health(3990)).toMatchObject({
    state: 'live',
    rateHz: expect.closeTo(50, 0),
    jitterMs: close(3),
    speed: close(0.5),
    ageMs: 7,
  });
  expect(monitor.health(5000).state).toBe('silent');
  monitor.take({ timeS: 1.99, vehicles: [] }, 5000);
  expect(monitor.health(5000).state).toBe('paused');
});
