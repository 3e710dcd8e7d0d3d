import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { cpSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { loadSite, readLabDrive } from '../../src/main/field/lab.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { readRecord } from '../engine/support.ts';
import { bundled, range } from '../propagation/support.ts';
import { cliJson, runCli, scenarioFile, spawnCli } from '../support/cli.ts';
import { python, scratchFolder, testWith } from '../support/outside.ts';

const folder = scratchFolder();
const out = (name) => ['--out', join(folder, name)];
const replayOf = (name) => ['run', join(folder, name, 'resolved-scenario.yaml'), '--fast'];

/** A run that listens for JSON on a free port. */
async function listening(name, ...args) {
  const run = spawnCli(['run', 'left-turn', '--feed', 'json://127.0.0.1:0', ...out(name), ...args]);
  return { ...run, port: Number((await run.printed(/json:\/\/127\.0\.0\.1:(\d+)/))[1]) };
}

function sendEvery(port, frameAt) {
  const udp = createSocket('udp4');
  const startMs = performance.now();
  const timer = setInterval(() => {
    const frame = frameAt((performance.now() - startMs) / 1000);
    if (frame) udp.send(JSON.stringify({ version: 1, ...frame }), port, '127.0.0.1');
  }, 16);
  onTestFinished(() => void (clearInterval(timer), udp.close()));
}

test("a played scenario drives a run over RDB, and the replay's frames.csv is the live run's", async () => {
  // On one long straight, so that it moves however late the run starts.
  const vehicles = [
    {
      id: 'test vehicle',
      waypoints: [
        [0, 100, 0],
        [600, 6100, 0],
      ],
    },
    { id: 'van', waypoints: [[0, 50, 5]] },
  ];
  const links = [
    { tx: { position: [0, 0] }, rx: { vehicle: 'test vehicle' }, channel: { model: 'geometric' } },
  ];
  const player = spawnCli([
    'play',
    scenarioFile(folder, { scene: { vehicles }, links }),
    '--to',
    'rdb://127.0.0.1:0',
  ]);
  const [address] = await player.printed(/rdb:\/\/127\.0\.0\.1:\d+/);
  const { feed } = await cliJson(['run', 'left-turn', '--feed', address, '--duration', 1.5, ...out('rdb')]);
  expect(feed).toMatchObject({ address, leadMs: 10, faults: [] });
  expect(feed.delayMs.median).toBeGreaterThan(0);
  await cliJson([...replayOf('rdb'), ...out('rdb-again')]);
  const [live, again] = await Promise.all(['rdb', 'rdb-again'].map((name) => readRecord(join(folder, name))));
  expect(live.rows).toHaveLength(150);
  expect(live.rows[149].distanceM - live.rows[0].distanceM).toBeGreaterThan(1);
  expect(again.csv).toBe(live.csv);
  expect(again.manifest.feed.replayOf).toBe(join(folder, 'rdb', 'feed.bin'));

  // A run that was killed leaves a log without its end.
  cpSync(join(folder, 'rdb'), join(folder, 'cut'), { recursive: true });
  const log = join(folder, 'cut', 'feed.bin');
  truncateSync(log, statSync(log).size >> 1);
  const { csv, rows } = await readRecord((await cliJson([...replayOf('cut'), ...out('cut-again')])).runDir);
  expect([live.csv.startsWith(csv), rows.length > 0, rows.length < 150]).toEqual([true, true, true]);
  writeFileSync(log, readFileSync(log).fill(0xff, 12, 20));
  expect(await runCli(replayOf('cut'), { cwd: folder })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('feed.bin: byte 12: the recorded feed is damaged'),
  });
});

test('a stopped run with scenery, a teleport and silence replays with the same frames and events', async () => {
  const run = await listening(
    'rough',
    '--rx',
    'Ego',
    '--tx',
    '0,60',
    '--feed-offset',
    '0,-10',
    '--duration',
    600,
  );
  const scenery = [{ id: 'hall', kind: 'building', x: 0, y: 40, lengthM: 600, widthM: 10, heightM: 20 }];
  let [leapM, isSilent] = [0, false];
  sendEvery(
    run.port,
    (timeS) =>
      !isSilent && {
        timeS,
        scenery,
        vehicles: [{ id: 4, name: 'Ego', x: leapM + Math.sin(timeS), y: 0, headingDeg: 0 }],
      },
  );
  await run.printed(/simulated \d/);
  const leaps = setInterval(() => (leapM = 30 - leapM), 300);
  await run.printed(/moved at once/).finally(() => clearInterval(leaps));
  isSilent = true;
  await run.printed(/the vehicles stop/);
  run.child.kill('SIGINT');
  await run.ended;
  await cliJson([...replayOf('rough'), ...out('rough-again')]);
  const [live, again] = await Promise.all(
    ['rough', 'rough-again'].map((name) => readRecord(join(folder, name))),
  );
  const ofFeed = ({ events }) => events.filter(({ type }) => type.startsWith('feed-'));
  expect([again.csv, ofFeed(again)]).toEqual([live.csv, ofFeed(live)]);
  expect([live.manifest.state, live.rows[5].sight]).toEqual(['stopped', 'building']);
  // A comparison takes its positions from the feed, and checks them against each frame's distance.
  const drive = await readLabDrive(join(folder, 'rough'), await loadSite(join(folder, 'rough'), {}));
  expect(drive.frames).toHaveLength(live.rows.length);
  const resolved = join(folder, 'rough', 'resolved-scenario.yaml');
  const { warnings } = await cliJson(['validate', resolved, '--duration', 0.1]);
  expect(warnings.join()).toContain('does not use the recorded feed');
  const { scenario } = await loadScenario(join(folder, 'rough', 'resolved-scenario.yaml'));
  expect(scenario.scene.buildings[0].outline[0]).toEqual([300, 25]);
});

testWith(python('json'))('the example sender drives a run', async () => {
  const run = await listening('example', '--rx', 'ego', '--duration', 0.3);
  const sender = spawn('python3', [
    resolve(import.meta.dirname, '../../examples/send-poses.py'),
    String(run.port),
  ]);
  onTestFinished(() => void sender.kill());
  expect(await run.ended).toMatchObject({ status: 0, stdout: expect.stringContaining('30 of 30 frames') });
});

test('a wrong binding, a wrong key and --fast are each one clear error', async () => {
  const unbound = await listening('unbound', '--feed-wait', 4);
  sendEvery(unbound.port, (timeS) => ({
    timeS,
    vehicles: [{ id: 4, name: 'Ego', x: 0, y: 0, headingDeg: 0 }],
  }));
  const misspelt = await listening('misspelt', '--feed-wait', 4);
  sendEvery(misspelt.port, (timeS) => ({ timeS, vehicles: [{ id: 4, x: 0, y: 0, yaw: 0 }] }));
  const ends = await Promise.all([unbound.ended, misspelt.ended, (await listening('fast', '--fast')).ended]);
  expect(ends.map(({ status }) => status)).toEqual([2, 1, 2]);
  expect(ends[0].stderr).toContain('there is no vehicle "test vehicle" in the feed, which has "4" ("Ego")');
  expect(ends[1].stderr).toContain('vehicles.0.headingDeg');
  expect(ends[2].stderr).toContain('--fast: a live feed needs a paced run');
});

test.each([
  ['left-turn', ['van', 'saloon']],
  ['left-turn-van', ['van']],
  ['left-turn-hidden', ['van', 'saloon']],
])("%s has the dissertation's radio and vehicles, and nobody collides", async (name, others) => {
  const scenario = await bundled(name);
  expect(scenario.links).toMatchObject([
    { tx: { heightM: 4.2, gainDbi: 12 }, rx: { gainDbi: 5 }, modem: { txPowerDbm: 15 } },
  ]);
  const sizes = { van: [5.292, 1.959, 2.476], saloon: [4.767, 1.832, 1.516] };
  expect(
    scenario.scene.vehicles.slice(1).map(({ lengthM, widthM, heightM }) => [lengthM, widthM, heightM]),
  ).toEqual(others.map((id) => sizes[id]));
  const { model } = new Channel(scenario);
  const sights = range(0, 20, 0.1).map((timeS) => {
    model.update(timeS);
    const { vehicles } = model.world.traffic;
    for (const a of vehicles)
      for (const b of vehicles) if (a !== b) expect(Math.hypot(a.x - b.x, a.y - b.y)).toBeGreaterThan(2.8);
    return model.sight;
  });
  if (name === 'left-turn') expect(sights.slice(100, 140)).toEqual(Array(40).fill('vehicle'));
});
