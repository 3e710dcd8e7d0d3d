import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseRadio } from '../../src/main/radios/address.ts';
import { openBadRadio } from '../stream/support.ts';
import { spawnRadio } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import { FADING, pathsLink, recordOf, reported } from './support.ts';

const folder = scratchFolder();
const at = (url) => ({ address: parseRadio(url, 'radio') });
const SCENE = {
  durationS: 0.8,
  scene: {
    buildings: [
      {
        outline: [
          [-80, 8],
          [-10, 8],
          [-10, 50],
          [-80, 50],
        ],
      },
    ],
    vehicles: [
      {
        id: 'car',
        waypoints: [
          [3, -20, -2],
          [4, 0, -2],
        ],
      },
    ],
  },
  links: [
    {
      tx: { vehicle: 'car' },
      rx: { position: [0, 40] },
      channel: { model: 'geometric' },
      modem: { txPowerDbm: -5 },
    },
  ],
};

test('one seed gives one frames.csv, however it is run', async () => {
  const fast = await recordOf(folder, SCENE);
  expect(fast.rows).toHaveLength(80);
  expect(new Set(fast.rows.map(({ received }) => received)).size).toBe(2);

  const paced = await recordOf(folder, SCENE, { clockMode: 'lockstep' });
  expect(paced.csv).toBe(fast.csv);
  const { startedAt, endedAt } = paced.manifest;
  expect(Date.parse(endedAt) - Date.parse(startedAt)).toBeGreaterThanOrEqual(800);

  const paused = await recordOf(folder, SCENE, { clockMode: 'lockstep' }, async (run) => {
    run.play();
    run.pause();
    await reported(run, 'paused');
    run.play();
    await reported(run, 'row');
    run.pause();
    await Promise.race([reported(run, 'paused'), run.done]);
    run.play();
  });
  expect(paused.types.slice(0, 3)).toEqual(['started', 'paused', 'resumed']);
  expect(paused.csv).toBe(fast.csv);

  expect((await recordOf(folder, SCENE, { radio: at((await spawnRadio()).url) })).csv).toBe(fast.csv);
  expect((await recordOf(folder, join(fast.folder, 'resolved-scenario.yaml'))).csv).toBe(fast.csv);
  expect((await recordOf(folder, SCENE, { seed: 2 })).csv).not.toBe(fast.csv);
});

test('neither the lead nor a bad network changes it, and the faults are logged', async () => {
  const clean = await recordOf(folder, FADING);
  for (const leadMs of [1, 1000]) {
    const scenario = { ...FADING, emulator: { leadMs } };
    expect((await recordOf(folder, scenario, { clockMode: 'lockstep' })).csv).toBe(clean.csv);
  }
  for (const clockMode of ['lockstep', 'unpaced']) {
    const radio = at(await openBadRadio({ share: 0.02 }));
    const { csv, events, manifest } = await recordOf(folder, FADING, { clockMode, radio });
    expect(csv).toBe(clean.csv);
    const counters = {
      resent: 'resentRegions',
      duplicate: 'duplicateDatagrams',
      reordered: 'reorderedDatagrams',
    };
    for (const [type, key] of Object.entries(counters)) {
      const logged = events.reduce((sum, event) => sum + (event.type === type ? event.count : 0), 0);
      expect(logged).toBeGreaterThan(10);
      expect(logged).toBe(manifest.summary[key]);
    }
  }
});

test('the loss of the very last frame is found and made good', async () => {
  let dropped = 0;
  const drops = ({ type, body }) => type === 'frame' && body.region === 99 && dropped++ < 2;
  const radio = at(await openBadRadio({ drops }));
  const { manifest } = await recordOf(folder, FADING, { radio, durationS: 0.0256 });
  expect(manifest).toMatchObject({ state: 'finished', summary: { regions: 100 } });
  expect(manifest.summary.resentRegions).toBeGreaterThanOrEqual(2);
});

test('a free-running radio plays on through lost frames, and says so', async () => {
  const drops = ({ type, body }) => type === 'frame' && body.region >= 1000 && body.region < 1020;
  const radio = at(await openBadRadio({ drops }));
  const scenario = { durationS: 0.4, links: [pathsLink([{ gainDb: -70 }])] };
  const { manifest, events } = await recordOf(folder, scenario, { radio, clockMode: 'free' });
  expect(manifest).toMatchObject({ state: 'finished', summary: { framesSent: 40 } });
  expect(manifest.summary.lostRegions).toBeGreaterThanOrEqual(20);
  expect(events).toContainEqual(expect.objectContaining({ type: 'lost', severity: 'error', link: '0' }));
});
