import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Pacer } from '../../src/main/engine/pacer.ts';
import { scratchFolder } from '../support/outside.ts';
import { pathsLink, recordOf, reported } from './support.ts';

const folder = scratchFolder();
const PACED = { clockMode: 'lockstep' };
const LONG = { durationS: 1000, links: [pathsLink([{ gainDb: -80, dopplerHz: 7 }, { gainDb: -83 }])] };
const course = ({ types }) => types.filter((type) => !['late', 'resent', 'duplicate'].includes(type));

async function playAndPause(run) {
  run.play();
  await reported(run, 'row');
  run.pause();
  await reported(run, 'paused');
}

test('a stop before play leaves a whole, empty record', async () => {
  const { manifest, types } = await recordOf(folder, LONG, PACED, (run) => run.stop());
  expect(types).toEqual(['started', 'stopped']);
  expect(manifest).toMatchObject({ state: 'stopped', summary: { regions: 0, framesSent: 0, per: null } });
});

test('nothing is sent while paused, and a stop ends the pause', async () => {
  let framesAtPause;
  const record = await recordOf(folder, LONG, PACED, async (run) => {
    await playAndPause(run);
    framesAtPause = run.record.tally.totals.framesSent;
    run.pause();
    await sleep(200);
    run.stop();
    run.play();
  });
  expect(course(record)).toEqual(['started', 'paused', 'stopped']);
  expect(record.rows).toHaveLength(framesAtPause);
});

test("a seek moves the scenario's clock and its channel, and breaks no frame", async () => {
  const record = await recordOf(folder, LONG, PACED, async (run) => {
    run.play();
    await reported(run, 'row');
    run.seek(999.8);
  });
  expect(course(record)).toEqual(['started', 'seek', 'finished']);
  expect(record.rows.filter(({ timeS }) => timeS > 999.79).length).toBeGreaterThanOrEqual(19);
  for (const [seq, row] of record.rows.entries()) {
    const phase = 2 * Math.PI * 7 * (row.timeS + 224e-6);
    const gainDb = -80 + 20 * Math.log10(Math.hypot(Math.cos(phase) + 10 ** -0.15, Math.sin(phase)));
    expect(row).toMatchObject({
      seq,
      elapsedS: seq / 100,
      received: true,
      channelGainDb: expect.closeTo(gainDb, 1),
    });
  }
});

test('bypass takes the fading away at the same mean level', async () => {
  const record = await recordOf(folder, LONG, { ...PACED, bypass: true }, async (run) => {
    await playAndPause(run);
    run.setBypass(false);
    await playAndPause(run);
    run.stop();
  });
  const levelDb = 10 * Math.log10(1e-8 + 10 ** -8.3);
  const [bypassed, fading] = [true, false].map((on) => record.rows.filter(({ bypass }) => bypass === on));
  expect(bypassed.length).toBeGreaterThan(10);
  for (const row of bypassed) {
    expect(row).toMatchObject({ channelGainDb: expect.closeTo(levelDb, 1), activePaths: 1 });
    expect(Math.abs(row.rssiDbm - 20 - levelDb)).toBeLessThan(0.3);
  }
  expect(Math.min(...fading.map(({ channelGainDb }) => channelGainDb))).toBeLessThan(levelDb - 6);
  expect(record.types.filter((type) => type === 'bypass')).toHaveLength(2);
});

test('the pacer keeps its lead, and follows only a radio that is ahead', () => {
  const pacer = new Pacer(1, 10);
  pacer.holdAt(100);
  expect([110, 111].map((region) => pacer.isDue(region, 5000))).toEqual([true, false]);
  pacer.start(5000);
  pacer.follow(105, 5020);
  expect(pacer.position(5020)).toBe(120);
  pacer.follow(126, 5020);
  expect(pacer.position(5020)).toBe(125);
});
