import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FADING, pathsLink, readRecord } from '../engine/support.ts';
import { openBadRadio } from '../stream/support.ts';
import { cliJson, runCli, scenarioFile, spawnCli, spawnRadio, until } from '../support/cli.ts';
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

async function expectFailure({ ended }, cause) {
  const { status, stdout, stderr } = await ended;
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr.trimEnd().split('\n').at(-1)).toMatch(cause);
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

test('after a kill the record opens, and the radio takes the next run', async () => {
  const { url } = await spawnRadio();
  const run = await running('--radio', url);
  run.child.kill('SIGKILL');
  await run.ended;
  const [facts, next] = await Promise.all([
    cliJson(['inspect', run.out]),
    cliJson(['run', LONG, '--duration', 0.05, '--radio', url], { cwd: folder }),
  ]);
  expect(facts.state).toBe('interrupted');
  expect(facts.frames + facts.lost).toBeGreaterThan(0);
  expect(next.framesSent).toBe(5);
});

test('a radio that is killed fails the run, and one that is absent leaves no record', async () => {
  const radio = await spawnRadio();
  const run = await running('--radio', radio.url);
  radio.child.kill('SIGKILL');
  await expectFailure(run, /the radio at udp:.* has closed the connection/);
  const { rows, types, manifest } = await readRecord(run.out);
  expect([manifest.state, types.at(-1), manifest.summary.framesSent]).toEqual([
    'failed',
    'failed',
    rows.length,
  ]);

  const next = start('--radio', radio.url);
  await expectFailure(next, /no radio answers at/);
  expect(existsSync(next.out)).toBe(false);
});

test('no run waits for ever: not for a frozen radio, nor for frames that never pass', async () => {
  const radio = await spawnRadio();
  const run = await running('--radio', radio.url);
  radio.child.kill('SIGSTOP');
  run.child.kill('SIGINT');
  const late = start('--radio', radio.url);
  const starved = start('--radio', await openBadRadio({ drops: ({ type }) => type === 'frame' }));
  await expectFailure(run, /has stopped answering/);
  await expectFailure(late, /does not answer/);
  await expectFailure(starved, /gets no frames/);
});

const BUSY = scenarioFile(folder, {
  links: [pathsLink([{}], { modem: { framesPerSecond: 5000, frameBytes: 40 } })],
});

test.skipIf(process.platform === 'win32')(
  'a file that cannot grow fails the run, and the record says why',
  async () => {
    const out = join(folder, 'limited');
    const prefix = ['sh', '-c', 'ulimit -f 16; exec "$@"', 'sh'];
    await expectFailure(spawnCli(['run', BUSY, '--out', out], { prefix }), /the record cannot be written/);
    const { manifest, rows } = await readRecord(out);
    expect(manifest).toMatchObject({ state: 'failed', error: expect.stringContaining('cannot be written') });
    expect(rows.length).toBeGreaterThan(50);
  },
);

const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', folder]).status === 0;

test.skipIf(!canMount)(
  'a full disk fails the run, and the record still opens (needs mount namespaces)',
  async () => {
    const disk = join(folder, 'disk');
    mkdirSync(disk);
    const script = 'mount -t tmpfs -o size=32k none "$0" && "$@"; echo $?; "$1" "$2" inspect "$0" --json';
    const { stdout, stderr } = await runCli(['run', BUSY, '--out', disk], {
      prefix: ['unshare', '-rm', 'sh', '-c', script, disk],
    });
    const [status, facts] = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(stderr).toContain('the disk is full');
    expect([status, facts.state]).toEqual([1, 'interrupted']);
    expect(facts.frames).toBeGreaterThan(50);
  },
);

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
