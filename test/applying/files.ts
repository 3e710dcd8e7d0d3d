import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/outside.ts';

const root = scratchFolder();
let count = 0;

export const pathsDocument = (paths, { drift = false, ...rest } = {}) => ({
  version: 1,
  ...rest,
  links: [{ channel: { model: 'paths', drift, paths } }],
});

/** A fresh folder with a scenario and an input, and the options that apply one to the other. */
export function prepare(document, input) {
  const folder = join(root, String(count++));
  mkdirSync(folder);
  const [scenario, inputFile, output] = ['scenario.yaml', 'in.cf32', 'out.cf32'].map((name) =>
    join(folder, name),
  );
  writeFileSync(scenario, JSON.stringify(document, null, 2));
  writeFileSync(inputFile, input);
  return { folder, options: { scenario, input: inputFile, output } };
}

export const readPairs = (file) => new Float32Array(Uint8Array.from(readFileSync(file)).buffer);
