import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/core/math/random.ts';
import { applyToFile } from '../../src/main/applying/apply.ts';

export const readPairs = (path) => new Float32Array(Uint8Array.from(readFileSync(path)).buffer);

/** Seeded noise in steps of a 16-bit converter. */
export function noiseFile(folder, name, samples, peak = 0.2) {
  const random = new Random(1, name);
  const pairs = Float32Array.from(
    { length: 2 * samples },
    () => Math.round(32767 * peak * random.uniform(-1, 1)) / 32767,
  );
  const path = join(folder, name);
  writeFileSync(path, pairs);
  return path;
}

export async function applied(scenario, input, link = '0') {
  await applyToFile({ scenario, input, output: `${input}.applied`, link });
  return readPairs(`${input}.applied`);
}

export const largestError = (got, wanted, scale = 1) =>
  wanted.reduce((most, value, i) => Math.max(most, Math.abs(got[i] - scale * value)), 0);

export const eventsIn = (folder) =>
  readFileSync(join(folder, 'events.jsonl'), 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** Three moving paths, about `gainDb` in all. */
export const fadingLink = (gainDb) => ({
  channel: {
    model: 'paths',
    paths: [
      { gainDb: gainDb - 3, dopplerHz: 800, delayNs: 137.5 },
      { gainDb: gainDb - 5, dopplerHz: -430, delayNs: 420, phaseDeg: 40 },
      { gainDb: gainDb - 9, dopplerHz: 90, delayNs: 1210 },
    ],
  },
});
