import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Run } from '../../src/main/engine/run.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { readEvents, readFrames } from '../../src/main/runs/record-reader.ts';
import { scenarioFile } from '../support/cli.ts';

export const pathsLink = (paths, more = {}) => ({ channel: { model: 'paths', paths }, ...more });

/** Fades about the receiver's sensitivity, so that the noise decides which frames arrive. */
export const FADING = {
  durationS: 0.6,
  links: [
    pathsLink([
      { gainDb: -110, dopplerHz: 11 },
      { gainDb: -112, dopplerHz: -20, delayNs: 30 },
    ]),
  ],
};

export async function readRecord(folder) {
  const rows = [];
  const file = join(folder, 'frames.csv');
  await readFrames(file, (row) => rows.push({ ...row }));
  const { events } = await readEvents(folder);
  const manifest = JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8'));
  return {
    folder,
    rows,
    events,
    types: events.map(({ type }) => type),
    manifest,
    csv: readFileSync(file, 'utf8'),
  };
}

/** Runs a scenario, given as a file or an object, to its end. `drive` works the controls. */
export async function recordOf(parent, scenario, options = {}, drive = (run) => run.play()) {
  const loaded = await loadScenario(typeof scenario === 'string' ? scenario : scenarioFile(parent, scenario));
  const run = await Run.open(loaded, { destination: { parent }, clockMode: 'unpaced', ...options });
  onTestFinished(async () => {
    run.stop();
    await run.done;
  });
  await drive(run);
  await run.done;
  return readRecord(run.record.folder);
}

/** Resolves at the next report that has a row or an event of this type. */
export const reported = (run, type) =>
  new Promise((resolve) =>
    run.on('report', ({ rows, events }) => {
      if (type === 'row' ? rows.length > 0 : events.some((event) => event.type === type)) resolve();
    }),
  );

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Tens of cores' worth: 20,000 equal paths in regions of 32 µs. */
export const TOO_HEAVY = {
  durationS: 0.002,
  emulator: { regionUs: 32 },
  links: [pathsLink(Array.from({ length: 20_000 }, (_, i) => ({ gainDb: -90, delayNs: i % 997 })))],
};
