import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { expect, test } from 'vitest';
import { hasRelaxedSimd } from '../../src/core/signal/simd-convolver.ts';
import { electronFolder, installedBinary } from '../../src/main/cli/electron-binary.ts';
import { packagePath } from '../../src/main/files/package-root.ts';
import { pageFile } from '../../src/main/server/page-files.ts';
import { scratchFolder } from '../support/outside.ts';
import { LONG_RUN } from './support.ts';

const scratch = scratchFolder();
const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const textOf = (path) => readFileSync(path, 'utf8');
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const importsOf = (path) =>
  captures(textOf(path), /(?:^import |^(?:import|export) .* from |\bimport\()"([^"]+)"/gm);

/** The built files that an entry loads, and the packages that they import. */
function reach(entry, found = { files: new Set(), packages: new Set() }) {
  found.files.add(entry);
  for (const name of importsOf(entry)) {
    const path = join(dirname(entry), name);
    if (!name.startsWith('.')) found.packages.add(name);
    else if (!found.files.has(path)) reach(path, found);
  }
  return found;
}

const sources = readdirSync(packagePath('src/main'), { recursive: true }).filter((name) =>
  name.endsWith('.ts'),
);
const workers = sources
  .flatMap((name) =>
    captures(textOf(packagePath('src/main', name)), /(?:startWorker|WorkerCalls(?:<[^(]*>)?)\(\s*'([^']+)'/g),
  )
  .map((name) => packagePath('out/main', `${name}.js`));
const underNode = [packagePath('out/main/cli.js'), ...workers];

test('the preload is one CommonJS file that needs only electron', () => {
  expect(readdirSync(packagePath('out/preload'))).toEqual(['index.cjs']);
  const text = textOf(packagePath('out/preload/index.cjs'));
  expect(() => new Script(text)).not.toThrow();
  expect(captures(text, /\b(?:require|import)\((.*?)\)/g)).toEqual(['"electron"']);
});

test('every worker that the code names is built', () => {
  expect(new Set(workers).size).toBeGreaterThanOrEqual(3);
  expect(workers.filter((path) => !existsSync(path))).toEqual([]);
});

test('every import resolves, and only the desktop entry imports electron', () => {
  const undeclared = (entry) =>
    [...reach(entry).packages].filter(
      (name) => !isBuiltin(name) && !(/^(@[^/]+\/)?[^/]+/.exec(name)[0] in manifest.dependencies),
    );
  for (const entry of underNode) expect(undeclared(entry), entry).toEqual([]);
  expect(undeclared(packagePath(manifest.main))).toEqual(['electron']);
});

test('the library imports no part of Node, whatever is bundled with it', () => {
  const { files, packages } = reach(packagePath(manifest.exports['.'].default));
  expect(files.size).toBeGreaterThan(1);
  expect([...packages].filter(isBuiltin)).toEqual([]);
});

test('the WebAssembly kernels are valid, and inside the files that use them', () => {
  const files = new Set(
    [packagePath(manifest.main), ...underNode].flatMap((entry) => [...reach(entry).files]),
  );
  const text = [...files].map(textOf).join('\n');
  expect(text).not.toMatch(/\.wasm["'`]/);
  const kernels = captures(text, /"(AGFzbQ[\w+/=]+)"/g);
  expect(kernels.length).toBeGreaterThanOrEqual(4);
  // Node 20 has it only behind a flag.
  if (!hasRelaxedSimd()) setFlagsFromString('--experimental-wasm-relaxed-simd');
  for (const kernel of kernels) expect(WebAssembly.validate(Buffer.from(kernel, 'base64'))).toBe(true);
});

test('the page names only its own files, and has no inline script', () => {
  const html = textOf(packagePath('out/renderer/index.html'));
  const named = captures(html, /(?:src|href)="([^"]+)"/g);
  expect(named.length).toBeGreaterThanOrEqual(3);
  expect(named.filter((name) => !existsSync(packagePath('out/renderer', name)))).toEqual([]);
  expect(html).not.toMatch(/<script(?![^>]* src=)/);
});

test('every asset of the page has a name and a type that the hosts serve', async () => {
  for (const name of readdirSync(packagePath('out/renderer/assets')))
    expect((await pageFile(`/assets/${name}`))?.type, name).toBeDefined();
});

// Skipped in CI too, where the binary cannot be had.
const binary = installedBinary(electronFolder());
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
const missing = !binary ? "Electron's binary" : !hasDisplay && 'a display';

test.skipIf(missing)(
  `real Electron opens the window and makes a run${missing ? ` (needs ${missing})` : ''}`,
  async () => {
    const { _electron } = createRequire(import.meta.url)('playwright-core');
    const app = await _electron.launch({
      executablePath: binary,
      args: [packagePath(), `--user-data-dir=${join(scratch, 'profile')}`],
      env: { ...process.env, FADEBENCH_HOME: join(scratch, 'home'), ELECTRON_RUN_AS_NODE: undefined },
    });
    try {
      const page = await app.firstWindow();
      await page.getByRole('navigation', { name: 'Screens' }).waitFor();
      expect(page.url()).toMatch(/^fadebench:\/\/app\//);
      expect(await page.evaluate(() => [typeof globalThis.require, typeof globalThis.process])).toEqual([
        'undefined',
        'undefined',
      ]);
      // Negative ids, since the page counts its own from 0.
      const call = (id, command, input) =>
        page.evaluate(
          (request) =>
            new Promise((resolve) => {
              globalThis.fadebench.onReply(
                (text) => JSON.parse(text).id === request.id && resolve(JSON.parse(text)),
              );
              globalThis.fadebench.send(JSON.stringify(request));
            }),
          { id, command, input },
        );
      expect((await call(-1, 'live.start', { ...LONG_RUN, durationS: 0.2 })).fault).toBeUndefined();
      let id = -2;
      await expect
        .poll(async () => (await call(id--, 'live.status')).result.state, { timeout: 60_000 })
        .toBe('finished');
    } finally {
      await app.evaluate(({ app }) => app.exit()).catch(() => undefined);
    }
  },
);
