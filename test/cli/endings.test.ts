import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FADING, readRecord } from '../engine/support.ts';
import { openBadRadio } from '../stream/support.ts';
import { cliJson, runCli, scenarioFile, spawnCli, until } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';

const folder = scratchFolder();
const LONG = scenarioFile(folder, { ...FADING, durationS: 1000 });
let records = 0;

function start(...options) {
  const out = join(folder, `record-${records++}`);
  return { out, ...spawnCli(['run', LONG, '--out', out, '--json', ...options]) };
}

async function running(...options) {
  const run = start(...options);
  await run.printed(/simulated \d/);
  return run;
}

test('Ctrl-C ends a run cleanly, also when it arrives twice', async () => {
  const run = await running();
  // Two signals of one kind could merge into one.
  for (const signal of ['SIGINT', 'SIGTERM']) run.child.kill(signal);
  const { status, stdout } = await run.ended;
  const { rows, types, manifest } = await readRecord(run.out);
  expect([status, types.at(-1), manifest.state]).toEqual([0, 'stopped', 'stopped']);
  expect(JSON.parse(stdout)).toMatchObject({ state: 'stopped', framesSent: rows.length });
});

test('Ctrl-C during start-up leaves a whole, empty record', async () => {
  let isHeld = true;
  let isAsking = false;
  const drops = () => {
    isAsking = true;
    return isHeld;
  };
  const run = start('--radio', await openBadRadio({ drops }));
  await until(() => isAsking);
  run.child.kill('SIGINT');
  isHeld = false;
  expect((await run.ended).status).toBe(0);
  expect((await readRecord(run.out)).manifest).toMatchObject({
    state: 'stopped',
    summary: { framesSent: 0 },
  });
});

test('an existing record is never overwritten', async () => {
  const out = join(folder, 'once');
  const args = ['run', LONG, '--duration', 0.05, '--out', out];
  await cliJson(args);
  const contents = () =>
    ['run.json', 'frames.csv', 'events.jsonl'].map((name) => readFileSync(join(out, name), 'utf8'));
  const before = contents();
  expect(await runCli([...args, '--seed', 2])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('never overwritten'),
  });
  expect(contents()).toEqual(before);
});
