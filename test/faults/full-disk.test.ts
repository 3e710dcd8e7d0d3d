import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pathsLink } from '../engine/support.ts';
import { runCli, scenarioFile } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { expectFailed, LIGHT, openService } from './support.ts';

const folder = scratchFolder();
const BUSY = { ...LIGHT, links: [pathsLink([{}], { modem: { framesPerSecond: 5000, frameBytes: 40 } })] };
const withDisk = testWith({
  name: 'mount namespaces',
  present: spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', folder]).status === 0,
});

/** A disk that only the processes started with `prefix` have at `path`. The test has it at `seen`. */
async function smallDisk(kB) {
  const path = mkdtempSync(join(folder, 'disk-'));
  const mount = `mount -t tmpfs -o size=${kB}k none "$0" && echo && exec cat`;
  const holder = spawn('unshare', ['-rm', 'sh', '-c', mount, path]);
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, 'data');
  const seen = `/proc/${holder.pid}/root${path}`;
  const filler = join(seen, 'filler');
  return {
    ...{ path, seen, prefix: ['nsenter', '-t', String(holder.pid), '-U', '-m', '--preserve-credentials'] },
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(1024 * kB))).toThrow('ENOSPC'),
    free: () => rmSync(filler),
    contents: () =>
      readdirSync(seen, { recursive: true })
        .filter((name) => name !== 'filler' && statSync(join(seen, name)).isFile())
        .map((name) => [name, readFileSync(join(seen, name), 'utf8')])
        .sort(),
  };
}

withDisk('a run that fills the disk fails with a whole record, and the next leaves nothing', async () => {
  const { path, seen, prefix, fill, contents } = await smallDisk(96);
  const run = (name) =>
    runCli(['run', scenarioFile(folder, BUSY), '--fast', '--out', join(path, name)], { prefix });
  const full = {
    status: 1,
    stderr: expect.stringContaining('the record cannot be written: the disk is full'),
  };
  expect(await run('first')).toMatchObject(full);
  await expectFailed(join(seen, 'first'), /the disk is full/);

  fill();
  const before = contents();
  expect(await run('second')).toMatchObject(full);
  expect(contents()).toEqual(before);
});

test.skipIf(process.platform === 'win32')(
  'a file that cannot grow fails the run in the same way',
  async () => {
    const out = join(folder, 'limited');
    const prefix = ['sh', '-c', 'ulimit -f 32; exec "$@"', 'sh'];
    expect(
      (await runCli(['run', scenarioFile(folder, BUSY), '--fast', '--out', out], { prefix })).status,
    ).toBe(1);
    await expectFailed(out, /the record cannot be written/);
  },
);

withDisk('the service outlives a full disk, and loses nothing that it had stored', async () => {
  const { path, seen, prefix, fill, free, contents } = await smallDisk(512);
  const env = { ...process.env, TMPDIR: path };
  const service = await openService(path, { prefix, env, runs: join(seen, 'runs') });
  const { call } = service;
  const draft = { version: 1, ...LIGHT };
  const { saved } = await call('scenarios.save', { id: 'bundled:one-path', revision: '', draft, as: 'mine' });
  const { setup } = await call('calibration.settings');
  await call('calibration.open', setup);
  const saves = (n) => ({
    scenario: () => call('scenarios.save', { ...saved, draft: { ...draft, seed: n }, replace: true }),
    draft: () => call('scenarios.keepDraft', { ...saved, key: 'abcdefgh', draft: { ...draft, seed: n } }),
    profile: async () => {
      await call('calibration.adjust', { corrections: { txDc: { re: n / 100, im: 0 } } });
      await call('calibration.save');
    },
    settings: () => call('app.prefer', { operator: `operator ${n}` }),
    radio: () => call('devices.save', { usrp: { txGainDb: n } }),
    feed: () => call('feed.configure', { leadMs: n }),
    modem: () =>
      call('modems.save', { setup: { name: `m${n}`, inRuns: false, transport: { kind: 'software' } } }),
  });
  for (const save of Object.values(saves(1))) await save();

  fill();
  const before = contents();
  for (const [name, save] of Object.entries(saves(2)))
    await expect(save(), name).rejects.toThrow(/\.(json|yaml): the disk is full$/);
  await expect(service.start(LIGHT, { demo: true, fast: true })).rejects.toThrow('the disk is full');
  await expect(service.upload('map.osm', 'text')).rejects.toThrow('map.osm: the disk is full');
  expect(contents().filter(([, text]) => text)).toEqual(before);
  expect(await call('records.list')).toEqual([]);

  free();
  for (const save of Object.values(saves(2))) await save();
  const out = await service.start(LIGHT, { demo: true });
  await service.playing(0.3);
  fill();
  await service.over();
  expect((await expectFailed(out, /the disk is full/)).length).toBeGreaterThan(5);
  free();
  await service.expectNextRun();
});
