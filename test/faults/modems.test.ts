import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  closeSync,
  constants,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { pathsLink, readRecord } from '../engine/support.ts';
import { plugIn } from '../modems/support.ts';
import { scenarioFile, spawnCli } from '../support/cli.ts';
import { scratchFolder, testWith, tool } from '../support/outside.ts';
import {
  atRate,
  badNetwork,
  eventIn,
  eventually,
  freeUdpPort,
  HOST,
  tcpServer,
  udpSocket,
} from './support.ts';

const folder = scratchFolder();

function fifo(name) {
  const path = join(folder, name);
  execFileSync('mkfifo', [path]);
  let fd;
  // For reading too, so that opening it does not wait for the bench.
  const back = () => (fd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK));
  back();
  return { path, back, write: (line) => writeSync(fd, line), leave: () => closeSync(fd) };
}

/** A modem's end of each transport. */
const TRANSPORTS = {
  async serial() {
    const path = join(folder, 'tty');
    let device = await plugIn(path);
    const back = async () => (device = await plugIn(path));
    return {
      address: `serial:${path}`,
      write: (line) => device.write(line),
      leave: () => device.unplug(),
      back,
    };
  },
  async tcp() {
    const server = await tcpServer();
    return { ...server, address: `tcp://${HOST}:${server.port}` };
  },
  async udp() {
    const [port, { socket }] = [await freeUdpPort(), await udpSocket()];
    const shares = { repeated: 0.1, reordered: 0.1 };
    const write = badNetwork(new Random(1, 'modem'), shares, (line) => socket.send(line, port, HOST));
    return { address: `udp://${HOST}:${port}`, write, leave() {}, back() {} };
  },
  file() {
    const path = join(folder, 'log');
    const back = () => writeFileSync(path, '');
    back();
    return {
      address: `file:${path}`,
      write: (line) => appendFileSync(path, line),
      leave: () => rmSync(path),
      back,
    };
  },
  pipe: () => ((pipe) => ({ ...pipe, address: `file:${pipe.path}` }))(fifo('pipe')),
  command: () => ((pipe) => ({ ...pipe, address: `command:cat '${pipe.path}'` }))(fifo('command')),
};

testWith(tool('python3'))(
  'each transport goes and comes back with events, and its gap is never silent loss',
  async () => {
    const ids = Object.keys(TRANSPORTS);
    const modems = await Promise.all(Object.values(TRANSPORTS).map((open) => open()));
    const scenario = scenarioFile(folder, {
      ...{ durationS: 3600, radio: { bandwidthHz: 0.5e6 }, emulator: { regionUs: 4096 } },
      links: ids.map((id) => pathsLink([{ gainDb: -70 }], { id, modem: { framesPerSecond: 50 } })),
    });
    const out = join(folder, 'record');
    const flags = modems.flatMap(({ address }) => ['--modem', address]);
    const run = spawnCli(['run', scenario, '--out', out, ...flags], {
      env: { ...process.env, FADEBENCH_HOME: folder },
    });
    const gap = new Set();
    let [isGone, newest] = [false, 0];
    await eventIn(out, 'started');
    const catchUp = atRate(50, (seq) => {
      newest = seq;
      if (isGone) gap.add(seq);
      else
        for (const { write } of modems) write(`time=${(seq / 50 + 0.001).toFixed(3)} seq=${seq} rssi=-70\n`);
    });
    const heardBeyond = (seq) =>
      eventually(async () => {
        const { rows } = await readRecord(out);
        return ids.every((id) => rows.some((row) => row.link === id && row.received && row.seq > seq));
      });

    await heardBeyond(10);
    const from = (await readRecord(out)).events.length;
    catchUp();
    isGone = true;
    // The bench is held up meanwhile, so it notices late.
    run.child.kill('SIGSTOP');
    await Promise.all([...modems.map(({ leave }) => leave()), sleep(1000)]);
    run.child.kill('SIGCONT');
    for (const link of ids) await eventIn(out, link === 'udp' ? 'modem-silent' : 'outage', { from, link });
    await Promise.all(modems.map(({ back }) => back()));
    catchUp();
    isGone = false;
    await heardBeyond(newest + 10);
    run.child.kill('SIGINT');
    expect((await run.ended).status).toBe(0);

    const { rows, events, manifest } = await readRecord(out);
    const fates = readFileSync(join(out, 'modem-frames.csv'), 'utf8');
    for (const link of ids) {
      const types = events.slice(from).flatMap((event) => (event.link === link ? event.type : []));
      const own = rows.filter((row) => row.link === link && row.seq > 10 && row.seq < Math.max(...gap) + 10);
      const lost = own.filter(({ received }) => !received).map(({ seq }) => seq);
      expect(new Set(own.map(({ seq }) => seq)).size, link).toBe(own.length);
      // Datagrams have no connection that could break, so only the events tell this loss from the radio's.
      expect(lost, link).toEqual(link === 'udp' ? [...gap] : []);
      expect(types, link).toContain(link === 'udp' ? 'modem-back' : 'reconnected');
      if (link !== 'udp')
        expect(fates, link).toMatch(new RegExp(`,${link},.*,${Math.min(...gap) + 5},outage,`));
    }
    const [{ duplicates, reordered }] = manifest.modems[ids.indexOf('udp')].senders;
    expect(Math.min(duplicates, reordered)).toBeGreaterThan(0);
  },
);
