import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { serveBench } from '../support/browser.ts';
import { connectBench } from '../support/script-client.ts';

const TWO_PATHS = `version: 1
durationS: 2
links:
  - id: "=1+1"
    channel:
      model: paths
      paths: [{ gainDb: -80, dopplerHz: 500 }, { gainDb: -90, delayNs: 800, dopplerHz: -250 }]
`;

let server, bench, scenario;
beforeAll(async () => {
  server = await serveBench();
  bench = await connectBench(server.url);
  scenario = { id: (await bench.upload('two.yaml', TWO_PATHS)).id };
});

const until = (holds) =>
  vi.waitUntil(async () => ((status) => holds(status) && status)(await bench.call('live.status')), {
    timeout: 120_000,
    interval: 20,
  });
const over = () => until(({ state }) => ['finished', 'stopped', 'failed'].includes(state));
const framesOf = (run) => readFileSync(join(server.home, 'runs', run, 'frames.csv'), 'utf8');

async function runToEnd(options = {}) {
  await bench.call('live.start', { scenario, fast: true, ...options });
  return (await over()).run;
}

test('a viewer that asks much and reads nothing, and a pause, change nothing in frames.csv', async () => {
  const undisturbed = framesOf(await runToEnd());
  const { run } = await bench.call('live.start', { scenario });
  const stalled = await connectBench(server.url);
  stalled.socket.pause();
  for (let i = 0; i < 60; i++) stalled.call('records.snapshot', { run, atS: i / 30 }).catch(() => undefined);
  await bench.call('live.pause');
  await bench.call('live.pause');
  await until(({ health }) => health?.leadMs === 0);
  await expect(bench.call('live.start', { scenario })).rejects.toThrow('in progress');
  await bench.call('live.resume');
  expect((await over()).state).toBe('finished');
  expect(framesOf(run)).toBe(undisturbed);
  stalled.close();
});

test('the spectra show each path at its delay, Doppler shift and gain', async () => {
  const { rows, maxDelayNs, maxDopplerHz } = await bench.call('records.spectra', {
    run: await runToEnd(),
    atS: [1],
  });
  const peaks = (bins) => bins.flatMap((db, i) => (db === null ? [] : [[i, db]]));
  expect([maxDelayNs, maxDopplerHz]).toEqual([800, 500]);
  expect(peaks(rows[0].delayDb)).toEqual([
    [0, -80],
    [63, -90],
  ]);
  expect(peaks(rows[0].dopplerDb)).toEqual([
    [16, -90],
    [64, -80],
  ]);
});

test('a reopened record shows what the live one showed, seek and bypass included', async () => {
  const { run } = await bench.call('live.start', { scenario: { id: 'bundled:crossing' } });
  await bench.call('live.seek', { timeS: 8 });
  await bench.call('live.bypass', { on: true });
  const { health } = await until((status) => status.health?.bypass && status.health.timeS > 8.3);
  await bench.call('live.stop');
  await over();
  const ask = (client) =>
    Promise.all([
      client.call('records.series', { run, against: 'time', bins: 4000 }),
      client.call('records.snapshot', { run, atS: health.elapsedS }),
      client.call('records.events', { run, after: 0 }),
    ]);
  const [series, snapshot, events] = await ask(bench);
  const again = await ask(await connectBench((await serveBench({ home: server.home })).url));
  expect(snapshot).toMatchObject({ bypass: true, sight: 'clear', timeS: expect.closeTo(health.timeS, 4) });
  // The eastbound car drives at 14 m/s from x = −112 m.
  expect(snapshot.ends.tx[0]).toBeCloseTo(-112 + 14 * health.timeS, 1);
  expect(again[0].perPercent).toEqual(series.perPercent);
  expect(again[0].rssiDbm.at(-1)).toBeCloseTo(series.rssiDbm.at(-1), 1);
  expect(again.slice(1)).toEqual([snapshot, events]);
});

test('exports keep names as text, hold the selection, and say that they are simulated', async () => {
  const name = '<img src=x onerror=alert(1)>';
  const run = await runToEnd({ label: { name, notes: '</td><script>alert(2)</script>' } });
  const text = async (command, input) => (await bench.download(await bench.call(command, input))).text();
  const lines = framesOf(run).split('\n');
  expect(await text('records.exportCsv', { run })).toBe(framesOf(run));
  expect(await text('records.exportCsv', { run, fromS: 0.5, toS: 0.51 })).toBe(
    [lines[0], lines[51], lines[52], ''].join('\n'),
  );
  expect(lines[1]).toContain(",'=1+1,");
  const report = await text('records.exportReport', { runs: [run, await runToEnd()] });
  expect(report).toContain('Simulated');
  expect(report).toContain('&#60;img src=x');
  expect(report).not.toMatch(/<img|<script|<link|href=/);
});

test('the demo stays on the virtual radio, whatever radio is stored', async () => {
  const file = join(server.home, 'radio.json');
  writeFileSync(file, JSON.stringify({ version: 1, address: 'no such radio' }));
  onTestFinished(() => rmSync(file));
  await expect(runToEnd()).rejects.toThrow('radio.json');
  const { summary, simulated } = await bench.call('records.open', { run: await runToEnd({ demo: true }) });
  expect([summary.framesReceived, simulated]).toEqual([200, true]);
});

test('a label can be changed, and nothing else of the record changes', async () => {
  const run = await runToEnd();
  const manifest = () => JSON.parse(readFileSync(join(server.home, 'runs', run, 'run.json'), 'utf8'));
  const before = manifest();
  const label = { name: 'Second antenna', operator: 'Bench 2', notes: 'Roof mount' };
  await bench.call('records.label', { run, label });
  expect(manifest()).toEqual({ ...before, ...label });
  expect(await bench.call('records.open', { run })).toMatchObject(label);
});

test('a damaged record is listed with its fault, and a name outside the folder is refused', async () => {
  mkdirSync(join(server.home, 'runs', 'damaged'), { recursive: true });
  writeFileSync(join(server.home, 'runs', 'damaged', 'run.json'), '{ "version": 99 }');
  const listed = (await bench.call('records.list')).find(({ id }) => id === 'damaged');
  expect(listed).toMatchObject({ state: 'unreadable', error: expect.stringContaining('version 99') });
  for (const run of ['..', '../runs', 'missing'])
    await expect(bench.call('records.open', { run })).rejects.toThrow('there is no run');
});

test('a scenario that cannot run leaves the state and the records as they were', async () => {
  const [status, records] = [await bench.call('live.status'), await bench.call('records.list')];
  const { id } = await bench.upload('busy.yaml', `${TWO_PATHS}    modem: { framesPerSecond: 5000 }\n`);
  await expect(bench.call('live.start', { scenario: { id } })).rejects.toThrow(
    /^busy\.yaml:8:.*fit in a second/,
  );
  expect([await bench.call('live.status'), await bench.call('records.list')]).toEqual([status, records]);
});
