// Nothing here downloads Electron: its installer meets a mirror on loopback, and its binary is a script.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WINDOW_OPEN } from '../../src/api/ipc.ts';
import { electronFolder, fetchBinary, installedBinary } from '../../src/main/cli/electron-binary.ts';
import { packagePath } from '../../src/main/files/package-root.ts';
import { spawnCli } from '../support/cli.ts';
import { scratchFolder, testWith, tool } from '../support/outside.ts';

const scratch = scratchFolder();
const newFolder = () => mkdtempSync(join(scratch, 'case-'));
const PATIENT = { firstMs: 60_000, laterMs: 60_000 };

describe.runIf(process.platform === 'linux')("Electron's own installer", () => {
  /** A copy of the package, and the options that point it at a mirror which answers with `respond`. */
  async function packageWithMirror(respond, zip = Buffer.of()) {
    const folder = newFolder();
    for (const name of ['install.js', 'package.json'])
      copyFileSync(join(electronFolder(), name), join(folder, name));
    symlinkSync(packagePath('node_modules'), join(folder, 'node_modules'));
    const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const checksums = {
      [`electron-v${version}-linux-${process.arch}.zip`]: createHash('sha256').update(zip).digest('hex'),
    };
    writeFileSync(join(folder, 'checksums.json'), JSON.stringify(checksums));
    const mirror = createServer((_, response) => respond(response));
    onTestFinished(() => mirror.close().closeAllConnections());
    await once(mirror.listen(0, '127.0.0.1'), 'listening');
    const env = {
      ELECTRON_MIRROR: `http://127.0.0.1:${mirror.address().port}/`,
      electron_config_cache: join(folder, 'cache'),
    };
    return { folder, env, fetch: (options) => fetchBinary(folder, { env, patience: PATIENT, ...options }) };
  }

  testWith(tool('python3'))(
    'runs on this Node, and a slow download reports its progress and goes on',
    async () => {
      const source = newFolder();
      writeFileSync(join(source, 'electron'), 'binary');
      execFileSync('python3', ['-m', 'zipfile', '-c', 'a.zip', 'electron'], { cwd: source });
      const zip = readFileSync(join(source, 'a.zip'));
      const progress = [];
      const { folder, env, fetch } = await packageWithMirror(async (response) => {
        response.write(zip.subarray(0, 50));
        while (progress.length === 0) await sleep(20);
        await sleep(500);
        response.end(zip.subarray(50));
      }, zip);
      expect(installedBinary(folder, env)).toBeUndefined();
      const binary = await fetch({ onProgress: (bytes) => progress.push(bytes) });
      expect([readFileSync(binary, 'utf8'), installedBinary(folder, env), progress[0]]).toEqual([
        'binary',
        binary,
        50,
      ]);
    },
  );

  test.each([
    ['never answers', () => undefined, { firstMs: 1000 }, /makes no progress$/],
    ['stops half-way', (response) => response.write('PK'), { laterMs: 300 }, /makes no progress$/],
    ['hangs up', (response) => response.destroy(), {}, /its server cannot be reached$/],
    ['refuses', (response) => response.writeHead(403).end(), {}, /fetched: Response code 403/],
    ['sends another file', (response) => response.end('a login page'), {}, /checksum/],
  ])('a mirror that %s gives one line', async (_, respond, patience, cause) => {
    const { fetch } = await packageWithMirror(respond);
    const { message } = await fetch({ patience: { ...PATIENT, ...patience } }).catch((error) => error);
    expect(message).toMatch(/^Electron cannot be fetched: .+$/);
    expect(message).toMatch(cause);
  });

  test('a Node that cannot load it is named', async () => {
    const { env, fetch } = await packageWithMirror((response) => response.destroy());
    const old = { ...env, NODE_OPTIONS: '--no-experimental-require-module' };
    await expect(fetch({ env: old })).rejects.toThrow(`needs Node 22.12, and this is ${process.version}`);
  });
});

describe.runIf(process.platform === 'linux')('fadebench app', () => {
  function startApp(script, display = ':99') {
    const folder = newFolder();
    mkdirSync(join(folder, 'dist'));
    if (script)
      writeFileSync(join(folder, 'dist', 'electron'), `#!${process.execPath}\n${script}`, { mode: 0o755 });
    const env = {
      ...process.env,
      DISPLAY: display,
      WAYLAND_DISPLAY: '',
      ELECTRON_RUN_AS_NODE: '1',
      ELECTRON_OVERRIDE_DIST_PATH: join(folder, 'dist'),
    };
    return { folder, ...spawnCli(['app', '--home', folder, '--port', 0], { env }) };
  }

  test.each([
    ['without a display', 'process.exit(0)', '', 'there is no display'],
    ['without the binary', undefined, ':99', 'ENOENT'],
    [
      'when Electron fails',
      "console.error('[1:FATAL:a.cc(1)] No usable sandbox!\\n#0 frame'); process.exit(1)",
      ':99',
      'Electron ended: No usable sandbox!',
    ],
  ])('%s it says why in one line and serves the bench', async (_, script, display, cause) => {
    const { printed, output, child, ended } = startApp(script, display);
    const [url] = await printed(/^http:\S+$/m);
    expect((await fetch(url)).status).toBe(200);
    expect(output.stderr.split('\n')[0]).toMatch(
      new RegExp(`^The desktop window cannot open \\(.*${cause}\\), so the bench is served instead`),
    );
    child.kill('SIGINT');
    expect((await ended).status).toBe(0);
  });

  test('it hands Electron the package and the home folder, and passes on a request to end', async () => {
    const { printed, child, ended, folder } = startApp(`
      const { argv, env } = process;
      require('fs').writeFileSync(env.FADEBENCH_HOME + '/seen', JSON.stringify([argv[2], env.ELECTRON_RUN_AS_NODE]));
      process.on('SIGTERM', () => process.exit(0));
      setTimeout(() => process.exit(3), 60_000);
      console.log('${WINDOW_OPEN}');`);
    await printed(/is open/);
    expect(JSON.parse(readFileSync(join(folder, 'seen'), 'utf8'))).toEqual([packagePath(), null]);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });

  test('a second instance and a later crash start no server', async () => {
    expect(await startApp('process.exit(0)').ended).toMatchObject({
      status: 0,
      stdout: 'Fadebench is already open.\n',
    });
    expect(await startApp(`console.log('${WINDOW_OPEN}'); process.exitCode = 5`).ended).toMatchObject({
      status: 1,
      stderr: 'fadebench: Electron ended: status 5\n',
    });
  });
});
