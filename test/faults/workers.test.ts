import { basename, join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { Reply, Request } from 'zeromq';
import { readRecord } from '../engine/support.ts';
import { jsonAt } from '../feeds/simulators.ts';
import { serveBench } from '../support/browser.ts';
import { cliJson, runCli, scenarioFile, spawnCli } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import {
  atRate,
  DRIVEN,
  eventIn,
  expectFailed,
  freeUdpPort,
  HOST,
  LIGHT,
  driveService,
  eventually,
  saboteur,
  udpSocket,
} from './support.ts';

const folder = scratchFolder();
const { env, order } = saboteur(folder);
// One process takes all the crashes.
let service;
beforeAll(async () => {
  const server = await serveBench({ env });
  service = await driveService(server.url, join(server.home, 'runs'));
});

async function drive(port) {
  const { socket } = await udpSocket();
  atRate(50, (step) => socket.send(jsonAt(step / 50), port, HOST));
}

test("a crash of one of a run's threads fails it with a whole record, and the service takes the next", async () => {
  for (const [thread, act, cause] of [
    ['channel-worker', 'throw', /^the channel thread has crashed: .*sabotage/],
    ['air-worker', 'exit', /^the air thread has ended unexpectedly/],
  ]) {
    const out = await service.start(LIGHT, { fast: true });
    await service.playing();
    order(thread, act);
    await service.over();
    expect((await expectFailed(out, cause)).length).toBeGreaterThan(1);
  }

  order('air-worker', 'throw');
  await expect(service.start(LIGHT, { fast: true })).rejects.toThrow('the air thread has crashed');
  expect(await service.call('records.list')).toHaveLength(2);

  const port = await freeUdpPort();
  await service.call('feed.configure', { enabled: true, kind: 'json', port });
  await drive(port);
  const out = await service.start(DRIVEN);
  await service.playing();
  order('feed-worker', 'throw');
  await service.over();
  await expectFailed(out, /^the feed thread has crashed/);
  await eventually(async () => (await service.call('feed.view')).health.frames > 0);
  await service.call('feed.configure', { enabled: false });
});

test('a crash of the thread that holds ZMQ sockets spares the service', async () => {
  const [from, to] = ['in', 'out'].map((name) => `ipc://${join(folder, name)}`);
  const [sender, receiver] = [new Reply({ linger: 0 }), new Request({ linger: 0 })];
  onTestFinished(() => void [sender.close(), receiver.close()]);
  await sender.bind(from);
  receiver.connect(to);
  await service.call('devices.save', { address: `zmq:in=${from},out=${to}` });
  const out = await service.start(LIGHT);
  await sender.receive();
  order('air-worker', 'throw');
  await service.over();
  await expectFailed(out, /^the air thread has crashed/);
  await service.call('devices.save', { address: 'virtual' });
});

test('a crash of any other thread fails only its command, and not the run beside it', async () => {
  const run = basename(await service.start(LIGHT));
  const scenario = service.refOf({ ...LIGHT, durationS: 1 });
  const log = await service.upload('drive.csv', 'seq,rssi\n1,-70\n');
  const commands = {
    view: ['throw', 'records.scene', { run }],
    editing: ['exit', 'scenarios.check', { draft: scenario.draft }],
    validating: ['throw', 'validate.run', { scenario, radio: 'virtual' }],
    field: ['throw', 'compare.run', { run, log: log.id }],
    estimate: ['exit', 'estimate.run', { study: 'hypotheses' }],
  };
  for (const [thread, [act, command, input]] of Object.entries(commands)) {
    order(`${thread}-worker`, act);
    await expect(service.call(command, input)).rejects.toMatchObject({
      kind: 'failed',
      message: expect.stringMatching(`^the ${thread} thread has (crashed|ended)`),
    });
  }
  // These two stand between commands, and must be started anew.
  expect(await service.call('records.scene', { run })).toMatchObject({ buildings: [] });
  expect(await service.call('scenarios.check', { draft: scenario.draft })).toMatchObject({ problems: [] });
  expect((await service.stop()).manifest).toMatchObject({ state: 'stopped', summary: { per: 0 } });
});

test('the command line tells of a crash in one line', async () => {
  order('channel-worker', 'throw');
  expect(await runCli(['run', 'one-path', '--fast'], { env, cwd: folder })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^fadebench: the channel thread has crashed: .*\n$/),
  });
});

test('a crash of one of the threads for the paths fails the run with a whole record', async () => {
  const { env, order } = saboteur(folder);
  const out = join(folder, 'paths');
  const run = spawnCli(['run', scenarioFile(folder, LIGHT), '--fast', '--threads', 2, '--out', out], { env });
  await run.printed(/simulated \d/);
  order('paths-worker', 'throw');
  expect((await run.ended).status).toBe(1);
  await expectFailed(out, /^the paths thread has crashed/);
});

test('a channel thread that falls far behind its feed skips to the newest pose, and replays exactly', async () => {
  const [out, again] = [join(folder, 'behind'), join(folder, 'again')];
  const run = spawnCli(['run', scenarioFile(folder, DRIVEN), '--feed', `json://${HOST}:0`, '--out', out], {
    env,
  });
  await drive(Number((await run.printed(/json:\/\/[\d.]+:(\d+)/))[1]));
  await run.printed(/simulated \d/);
  order('channel-worker', 'stall 5500');
  await eventIn(out, 'feed-overrun');
  await eventually(async () => (await readRecord(out)).rows.at(-1).elapsedS > 6.5);
  run.child.kill('SIGINT');
  await run.ended;
  await cliJson(['run', join(out, 'resolved-scenario.yaml'), '--fast', '--out', again]);
  const [live, replay] = [await readRecord(out), await readRecord(again)];
  const ofFeed = ({ events }) => events.filter(({ type }) => type.startsWith('feed-'));
  expect([replay.csv, ofFeed(replay)]).toEqual([live.csv, ofFeed(live)]);
  // The vehicle drives away at 10 m/s.
  const stepsM = live.rows.slice(1).map(({ distanceM }, i) => distanceM - live.rows[i].distanceM);
  expect(Math.max(...stepsM)).toBeGreaterThan(40);
});
