// libfaketime moves the clock of one process, for JavaScript, libuv and V8 alike. The machine's own is never set.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { openBadRadio } from '../stream/support.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { eventIn, LIGHT, openService, putFile } from './support.ts';

const folder = scratchFolder();
const DAY_MS = 86_400_000;
const library = (existsSync('/usr/lib') ? readdirSync('/usr/lib') : [])
  .map((name) => join('/usr/lib', name, 'faketime', 'libfaketimeMT.so.1'))
  .find((path) => existsSync(path));

testWith({ name: 'libfaketime', present: library !== undefined })(
  'days forward and back change neither pacing, timeouts, the record nor its name, and are events',
  async () => {
    const offsetFile = join(folder, 'offset');
    putFile(offsetFile, '+0');
    const env = {
      ...{ ...process.env, LD_PRELOAD: library, TZ: 'UTC', FAKETIME_TIMESTAMP_FILE: offsetFile },
      ...{
        FAKETIME_CACHE_DURATION: '1',
        FAKETIME_DONT_FAKE_MONOTONIC: '1',
        FAKETIME_FORCE_MONOTONIC_FIX: '0',
      },
    };
    const service = await openService(join(folder, 'home'), { env });
    // Behind a socket, so that the stream's timeouts run.
    await service.call('devices.save', { address: await openBadRadio({}) });
    const startMs = performance.now();
    const out = await service.start(LIGHT);
    await service.playing();
    putFile(offsetFile, '+1d');
    const from = await eventIn(out, 'wall-clock');
    putFile(offsetFile, '-2d');
    await eventIn(out, 'wall-clock', { from });
    await service.playing((await service.call('live.status')).health.elapsedS + 0.3);
    const { manifest, events, csv } = await service.stop();
    const wallS = (performance.now() - startMs) / 1000;

    const { state, startedAt, endedAt, summary } = manifest;
    const jumps = events
      .filter(({ type }) => type === 'wall-clock')
      .map(({ message }) => /\d+ s \w+/.exec(message)[0]);
    expect([state, jumps]).toEqual(['stopped', ['86400 s forward', '259200 s back']]);
    const recordedS = (Date.parse(endedAt) - Date.parse(startedAt)) / 1000;
    expect([summary.emulatedS < recordedS, recordedS < wallS]).toEqual([true, true]);
    expect(basename(out)).toContain(startedAt.slice(0, 19).replace('T', '-').replaceAll(':', ''));

    await service.start(LIGHT, { durationS: summary.emulatedS, fast: true, demo: true });
    expect((await service.over()).csv).toBe(csv);
    const [newer, older] = await service.call('records.list');
    expect([
      newer.id,
      Math.round((Date.parse(newer.startedAt) - Date.parse(older.startedAt)) / DAY_MS),
    ]).toEqual([basename(out), 2]);
  },
);
