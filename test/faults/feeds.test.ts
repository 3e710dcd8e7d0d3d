import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { readRecord } from '../engine/support.ts';
import { answerTraci, jsonAt, osiAt, rdbAt } from '../feeds/simulators.ts';
import { esminiDatagrams } from '../feeds/wire.ts';
import { scratchFolder } from '../support/outside.ts';
import {
  atRate,
  badNetwork,
  DRIVEN,
  eventIn,
  eventually,
  freeUdpPort,
  HOST,
  openService,
  tcpServer,
  udpSocket,
} from './support.ts';

const folder = scratchFolder();
const SHARES = { lost: 0.1, repeated: 0.1, reordered: 0.1 };

/** A simulator behind a bad network. It drives on while it is cut off. */
const overUdp = (datagramsAt) => async () => {
  const [port, { socket }] = [await freeUdpPort(), await udpSocket()];
  const send = badNetwork(new Random(1, 'feed'), SHARES, (datagram) => socket.send(datagram, port, HOST));
  let isGone = false;
  atRate(50, (step) => isGone || datagramsAt(step / 50).forEach(send));
  return { port, leave: () => (isGone = true), back: () => (isGone = false) };
};

/** Each with the event of its return, and the fault that a bad network gives. */
const SIMULATORS = {
  json: [overUdp((timeS) => [jsonAt(timeS)]), 'feed-resumed', /after a newer one/],
  'rdb+udp': [overUdp((timeS) => [rdbAt(timeS)]), 'feed-resumed', /after a newer one/],
  osi: [overUdp((timeS) => esminiDatagrams(osiAt(timeS), 80)), 'feed-resumed', /a piece is lost/],
  rdb: [
    async () => {
      const server = await tcpServer();
      atRate(50, (step) => server.write(rdbAt(step / 50)));
      return server;
    },
    'feed-resumed',
  ],
  sumo: [() => tcpServer(answerTraci), 'feed-restart'],
};

test('each feed goes and comes back with events, also on a bad network, and no frame is lost for it', async () => {
  const service = await openService(folder);
  for (const [kind, [open, returned, fault]] of Object.entries(SIMULATORS)) {
    const simulator = await open();
    await service.call('feed.configure', { enabled: true, kind, port: simulator.port, leadMs: 50 });
    const out = await service.start(DRIVEN);
    await service.playing(0.7);
    const from = (await readRecord(out)).events.length;
    simulator.leave();
    await eventually(async () => (await service.call('feed.view')).health.state === 'silent');
    await eventually(
      async () =>
        (await readRecord(out)).types.findLast((type) => /^feed-(silent|res)/.test(type)) === 'feed-silent',
    );
    await simulator.back();
    const count = await eventIn(out, returned, { from });
    await service.playing((await readRecord(out)).events[count - 1].elapsedS + 0.2);
    const { manifest, rows, types } = await service.stop();

    expect(manifest, kind).toMatchObject({ state: 'stopped', summary: { per: 0 } });
    expect(types, kind).not.toContain('feed-teleport');
    const speedsMps = rows.slice(1).map(({ distanceM }, i) => 20 * (distanceM - rows[i].distanceM));
    expect(speedsMps.filter((mps) => Math.abs(mps - 10) < 0.5).length, kind).toBeGreaterThan(4);
    if (!fault) continue;
    expect(types, kind).toContain('feed-input');
    expect(manifest.feed.faults, kind).toContainEqual({
      cause: expect.stringMatching(fault),
      count: expect.any(Number),
    });
  }
});
