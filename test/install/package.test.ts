import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { outsideArchive, packagePath } from '../../src/main/files/package-root.ts';
import { scratchFolder } from '../support/outside.ts';

const BUILT = ['out/main', 'out/preload', 'out/renderer', 'out/types'];
const folder = scratchFolder();
const textOf = (path) => readFileSync(packagePath(path), 'utf8');
const manifest = JSON.parse(textOf('package.json'));
const filesUnder = (name) =>
  readdirSync(packagePath(name), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(packagePath(), join(entry.parentPath, entry.name)).replaceAll(sep, '/'));

let packed;
beforeAll(() => {
  // A copy without scripts, since some releases of npm run `prepare` anyway and would rebuild out/.
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  for (const name of ['LICENSE', 'bench', 'bin', 'docs', 'examples', 'hardware', 'resources'])
    cpSync(packagePath(name), join(folder, name), { recursive: true });
  const strays = ['out/scratch/a.js', 'out/fpga/a', 'out/uhd-bridge/a', 'src/a.ts', 'test/a.ts', 'runs/a'];
  for (const name of [...strays, ...BUILT.flatMap(filesUnder)]) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), '');
  }
  const command = 'npm pack --dry-run --ignore-scripts --offline --no-update-notifier --json';
  packed = JSON.parse(execSync(command, { cwd: folder, encoding: 'utf8' }))[0].files.map(({ path }) => path);
});

test('the package holds the build, the scenarios and the hardware sources', () => {
  const entries = [manifest.main, manifest.bin.fadebench, ...Object.values(manifest.exports['.'])];
  const needed = [
    ...entries.map(posix.normalize),
    ...[...BUILT, 'resources', 'hardware'].flatMap(filesUnder),
  ];
  expect([...needed, 'bench/gnuradio_blocks.py'].filter((path) => !packed.includes(path))).toEqual([]);
});

test('it holds no sources, tests, records or builds of the tests', () => {
  const unwanted = /^(src|test|runs|out\/(scratch|fpga|uhd-bridge))\/|^bench\/.*\.ts$/;
  expect(packed.filter((path) => unwanted.test(path))).toEqual([]);
});

test('the declarations name only each other and dependencies', () => {
  const names = filesUnder('out/types').flatMap((file) =>
    [...textOf(file).matchAll(/(?:from |import\()['"]([^'"]+)['"]/g)].map(([, name]) =>
      name.startsWith('.') ? posix.join(file, '..', name.replace(/\.ts$/, '.d.ts')) : name.split('/')[0],
    ),
  );
  expect(names).toContain('out/types/scenario/schema.d.ts');
  expect(names.filter((name) => !packed.includes(name) && !(name in manifest.dependencies))).toEqual([]);
});

test.each([
  ['/opt/Fadebench/resources/app.asar', '.unpacked'],
  ['C:\\Fadebench\\resources\\app.asar', '.unpacked'],
  ['/opt/Fadebench/resources/app.asar.unpacked', ''],
  ['/lab/my-app.asar', ''],
])('the real files of %s', (root, ending) => expect(outsideArchive(root)).toBe(root + ending));
