import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyRow } from '../../src/formats/run/frame-row.ts';
import { planRun } from '../../src/main/engine/plan.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { recordFacts } from '../../src/main/runs/facts.ts';
import { RecordWriter } from '../../src/main/runs/record-writer.ts';
import { scratchFolder } from '../support/outside.ts';

const parent = scratchFolder();
const plan = planRun(await loadScenario('crossing'), {});
const create = (destination, label = {}) =>
  RecordWriter.create(destination, plan, {
    source: 'crossing',
    radio: 'virtual',
    clockMode: 'unpaced',
    label,
  });
const finish = (writer) => writer.close({ ending: 'finished' });

test('of two runs that race for a folder, one gets it', async () => {
  const folder = join(parent, 'race');
  const outcomes = await Promise.allSettled([create({ folder }), create({ folder })]);
  const [won, lost] = ['fulfilled', 'rejected'].map((wanted) =>
    outcomes.find(({ status }) => status === wanted),
  );
  expect(lost.reason.message).toContain('never overwritten');
  expect((await finish(won.value)).state).toBe('finished');
});

test('runs of one name and second get folders of their own, whatever the name', async () => {
  const writers = await Promise.all([1, 2, 3].map(() => create({ parent }, { name: '../a/b: c?' })));
  await Promise.all(writers.map(finish));
  expect(new Set(writers.map(({ folder }) => folder)).size).toBe(3);
  expect(writers.map(({ folder }) => dirname(folder))).toEqual([parent, parent, parent]);
});

test('a record opens while it is written, with damage, but not from a later release', async () => {
  const writer = await create({ parent });
  const rows = [-60, NaN, -70].map((rssiDbm, seq) => ({
    ...emptyRow(),
    timeS: seq,
    seq,
    rssiDbm,
    received: seq !== 1,
  }));
  writer.append(rows, []);
  expect(await recordFacts(writer.folder)).toMatchObject({
    state: 'running',
    frames: 2,
    lost: 1,
    meanRssiDbm: -65,
  });
  await finish(writer);

  appendFileSync(join(writer.folder, 'events.jsonl'), '{"type":"la');
  expect((await recordFacts(writer.folder)).warnings).toEqual([
    expect.stringContaining('events.jsonl:1: damaged'),
  ]);

  const file = join(writer.folder, 'run.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"version": 1', '"version": 2'));
  await expect(recordFacts(writer.folder)).rejects.toThrow('update Fadebench');
});
