import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { runReport } from '../../src/main/reports/run-report.ts';
import { recordFacts } from '../../src/main/runs/facts.ts';
import { OpenRecord } from '../../src/main/viewing/open-record.ts';
import { openBadRadio } from '../stream/support.ts';
import { chromium, newPage } from '../support/browser.ts';
import { cliJson, scenarioFile, spawnCli, until } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { eventIn, eventually, LIGHT, MODEM, openService, saboteur } from './support.ts';

const folder = scratchFolder();
const file = scenarioFile(folder, LIGHT);
const random = new Random(1, 'kills');
const manifestIn = (out) => JSON.parse(readFileSync(join(out, 'run.json'), 'utf8'));

async function kill({ child, ended }, withinMs) {
  await sleep(random.uniform(0, withinMs));
  child.kill('SIGKILL');
  await ended;
}

/** As `inspect` and a report read it. Only a record that was closed in time may be anything but interrupted. */
async function expectOpens(out, closedAs) {
  const facts = await recordFacts(out);
  const { summary } = manifestIn(out);
  expect(facts).toMatchObject(
    summary ? { state: closedAs, framesSent: summary.framesSent } : { state: 'interrupted' },
  );
  expect(runReport([await OpenRecord.read(out)], {})).toContain(`<td>${facts.state}</td>`);
  return facts;
}

test('between any two steps of making and closing a record, there is none or one that opens', async () => {
  const out = join(folder, 'steps');
  const { env, orders } = saboteur(folder, { SABOTEUR_SNAPSHOTS: out });
  await cliJson(['run', file, '--fast', '--duration', 0.08, '--out', out], { env });
  const seen = new Set();
  for (const name of readdirSync(orders)) {
    const files = readdirSync(join(orders, name));
    const facts = files.length > 0 && (await expectOpens(join(orders, name), 'finished'));
    seen.add(`${files.length} ${facts.state} ${facts.framesSent}`);
  }
  expect([...seen]).toEqual(
    expect.arrayContaining(['1 interrupted 0', '4 interrupted 0', '4 interrupted 2']),
  );
});

test('a killed run lacks less than a second of what its radio played, and the radio takes the next', async () => {
  const played = new Map();
  const drops = ({ type, session, body }) =>
    void (type === 'status' && played.set(session, body.playedRegions));
  const radio = await openBadRadio({ drops });
  const moments = {
    'start-up': { after: (out) => until(() => existsSync(join(out, 'run.json'))), withinMs: 20 },
    middle: { after: () => until(() => [...played.values()].at(-1) > 750), withinMs: 1000 },
    shutdown: {
      after: (out, { child }) => eventIn(out, 'started').then(() => child.kill('SIGINT')),
      withinMs: 300,
    },
  };
  for (const [name, { after, withinMs }] of Object.entries(moments)) {
    const out = join(folder, name);
    const run = spawnCli(['run', file, '--radio', radio, '--out', out]);
    await after(out, run);
    await kill(run, withinMs);
    const playedS = 2048e-6 * [...played.values()].at(-1) || 0;
    const { framesSent, lost } = await expectOpens(out, 'stopped');
    expect(framesSent / MODEM.framesPerSecond, name).toBeGreaterThan(playedS - 1);
    expect(lost).toBe(0);
  }
  expect(await cliJson(['inspect', join(folder, 'middle')])).toMatchObject({ state: 'interrupted' });
});

test("a killed run does not pass for running when another process has its writer's id", async () => {
  const out = join(folder, 'middle');
  const manifest = manifestIn(out);
  writeFileSync(
    join(out, 'run.json'),
    JSON.stringify({ ...manifest, writer: { ...manifest.writer, pid: process.pid } }),
  );
  expect((await recordFacts(out)).state).toBe('running');
  const aMinuteAgo = new Date(Date.now() - 60_000);
  utimesSync(join(out, 'run.json'), aMinuteAgo, aMinuteAgo);
  expect((await recordFacts(out)).state).toBe('interrupted');
});

testWith(chromium)('the runs of a killed bench open in the next one, marked as interrupted', async () => {
  const home = join(folder, 'home');
  const records = () => (existsSync(join(home, 'runs')) ? readdirSync(join(home, 'runs')) : []);
  const label = (name) => ({ label: { name } });

  const starting = await openService(home);
  starting.start(LIGHT, label('start-up')).catch(() => undefined);
  await until(() => records().some((id) => existsSync(join(home, 'runs', id, 'run.json'))));
  await kill(starting, 20);

  const running = await openService(home);
  const out = await running.start(LIGHT, label('middle'));
  // A run that goes on renews this time.
  utimesSync(join(out, 'run.json'), 0, 0);
  await eventually(async () => (await recordFacts(out)).state === 'running');
  await running.playing(1.5);
  await sleep(random.uniform(0, 500));
  const { health } = await running.call('live.status');
  await kill(running, 0);
  expect((await expectOpens(out)).framesSent / MODEM.framesPerSecond).toBeGreaterThan(health.elapsedS - 0.1);

  const ending = await openService(home);
  await ending.start(LIGHT, { ...label('shutdown'), fast: true });
  await ending.playing();
  ending.child.kill('SIGINT');
  await kill(ending, 100);

  const next = await openService(home);
  expect(records()).toHaveLength(3);
  for (const run of records()) {
    const { state } = await expectOpens(join(home, 'runs', run), 'stopped');
    expect(await next.call('records.open', { run })).toMatchObject({ state });
    expect((await next.download(await next.call('records.exportCsv', { run }))).status).toBe(200);
  }
  const page = await newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(`${next.url}#/runs/${basename(out)}`);
  await page.getByRole('img', { name: 'RSSI against time' }).waitFor();
  await page.getByText('Interrupted', { exact: true }).first().waitFor();
  expect(errors).toEqual([]);
});
