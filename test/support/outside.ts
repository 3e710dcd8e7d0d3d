import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, test } from 'vitest';

const dataRoot = process.env.FADEBENCH_TEST_DATA ?? resolve(import.meta.dirname, '../../../shared/data');

/** A public data set that is not part of the repository. */
export const dataPath = (...parts) => join(dataRoot, ...parts);

export const works = (command, ...args) => spawnSync(command, args).status === 0;

/** The system's comes first: it has the packages of .ci/run, and one on the path may be behind a slow launcher. */
const pythonWith = (module) =>
  ['/usr/bin/python3', 'python3'].find((python) =>
    works(python, '-c', `import importlib.util; assert importlib.util.find_spec('${module}')`),
  );

export const data = (folder) => ({ name: `data set ${folder}`, present: existsSync(dataPath(folder)) });
export const tool = (command) => ({ name: command, present: works(command, '--version') });

/** A Python module, with `run(script, input)`: `input` is in scope, and the script prints JSON. */
export function python(module) {
  const interpreter = pythonWith(module);
  const run = (script, input = null) => {
    const program = `import json, sys\ninput = json.load(sys.stdin)\n${script}`;
    const options = { input: JSON.stringify(input), maxBuffer: 1 << 28 };
    const result = spawnSync(interpreter, ['-c', program], options);
    if (result.status !== 0) throw new Error(String(result.stderr));
    return JSON.parse(String(result.stdout));
  };
  return { name: `Python module ${module}`, present: interpreter !== undefined, interpreter, run };
}

/** `test`, for one that needs outside tools or data: skipped by name without them, failed in CI. */
export function testWith(...needs) {
  const missing = needs.filter((need) => !need.present).map((need) => need.name);
  return (title, body) => {
    if (missing.length === 0) return test(title, body);
    if (!process.env.CI) return test.skip(`${title} (needs ${missing.join(', ')})`, body);
    return test(title, () => {
      throw new Error(`missing in CI: ${missing.join(', ')}`);
    });
  };
}

/** A folder that is removed after the calling test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fadebench-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
