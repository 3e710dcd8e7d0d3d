import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A light run that lasts until it is stopped. */
export const LONG_RUN = {
  durationS: 3600,
  scenario: {
    id: 'bundled:crossing',
    draft: {
      version: 1,
      links: [{ channel: { model: 'paths', paths: [{ delayNs: 0, dopplerHz: 0, gainDb: -70 }] } }],
    },
  },
};

export function onlyManifest(home) {
  const [run] = readdirSync(join(home, 'runs'));
  return JSON.parse(readFileSync(join(home, 'runs', run, 'run.json'), 'utf8'));
}
