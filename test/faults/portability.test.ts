import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, utimesSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, join, posix, win32 } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { profilePath } from '../../src/main/calibrating/profile-store.ts';
import { packagePath } from '../../src/main/files/package-root.ts';
import { isWindowsPipe, openFile } from '../../src/main/modems/transports/file.ts';
import { bridgePath, buildAdvice } from '../../src/main/radios/usrp/bridge-program.ts';
import { makeRecordFolder } from '../../src/main/runs/folder.ts';
import { withLock } from '../../src/main/system/heartbeat.ts';
import { move } from '../../src/main/system/move.ts';
import { isSamePath, nearestExisting, safeFileName } from '../../src/main/system/names.ts';
import { commandLine } from '../../src/main/system/shell.ts';
import { stopSignals } from '../../src/main/system/signals.ts';
import { runCli, until } from '../support/cli.ts';
import { python, scratchFolder, testWith, tool } from '../support/outside.ts';

const folder = scratchFolder();
const text = fc.string({ unit: fc.constantFrom(...'aC1 .:/\\"\'$%&|<>^*?;`~ü') });
const pathlib = python('pathlib');

testWith(tool('bash'))('a POSIX shell gets back the words of a command line', () => {
  const words = fc.sample(text, 300);
  const output = execFileSync('bash', ['-c', commandLine(['printf', '%s\\n', ...words], 'linux')]);
  expect(String(output).split('\n').slice(0, -1)).toEqual(words);
});

test.each([
  [String.raw`C:\bench\run-1.yaml`, String.raw`C:\bench\run-1.yaml`],
  [String.raw`C:\Program Files\nodejs\node.exe`, String.raw`"C:\Program Files\nodejs\node.exe"`],
  ["R&D's", `"R&D's"`],
  ['D:\\my runs\\', '"D:\\my runs\\\\"'],
  ['a%PATH%b', '"a"^%"PATH"^%"b"'],
  ['', '""'],
])('for cmd.exe, %s is written %s', (word, written) => {
  expect(commandLine([word], 'win32')).toBe(written);
});

testWith(pathlib)(
  "no record, export or profile gets a name that Python's pathlib knows Windows to refuse",
  async () => {
    const given = ['CON', 'nul.txt', 'com1 .csv', 'CONIN$', 'LPT¹', 'a:b', 'dot.', ...fc.sample(text, 40)];
    const names = [];
    for (const name of given) {
      const record = await makeRecordFolder({ parent: folder }, name, new Date());
      names.push(safeFileName(name), basename(record), basename(profilePath(folder, name)));
    }
    const script = `from pathlib import PureWindowsPath as P
print(json.dumps([n for n in input if P(n).is_reserved() or P(n).parts != (n,)]))`;
    expect(pathlib.run(script, [...names, 'aux.json', 'a\\b'])).toEqual(['aux.json', 'a\\b']);
    expect(names.filter((name) => /[<>:"/\\|?*]|[ .]$/.test(name))).toEqual([]);
  },
);

test('paths are compared, and searched upward, by the rules of their system', () => {
  expect(isSamePath('c:/Users/Lab/A.yaml', 'C:\\users\\lab\\a.yaml', win32)).toBe(true);
  expect(isSamePath('C:\\a.yaml', 'D:\\a.yaml', win32)).toBe(false);
  expect(isSamePath('/lab/A.yaml', '/lab/a.yaml', posix)).toBe(false);
  const exists = (path) => path === 'C:\\';
  expect(nearestExisting('C:\\lab\\home', exists, win32)).toBe('C:\\');
  for (const absent of ['Z:\\lab\\home', '\\\\server\\share\\home'])
    expect(nearestExisting(absent, exists, win32)).toBeUndefined();
});

test('on Windows a rename waits for a program that holds the file, and elsewhere it does not', async () => {
  const triesOf = async (platform, code, refusals) => {
    let tries = 0;
    const rename = async () => tries++ < refusals && Promise.reject({ code });
    return [
      await move('a', 'b', { platform, rename }).then(
        () => 'moved',
        (error) => error.code,
      ),
      tries,
    ];
  };
  expect(await triesOf('win32', 'EPERM', 3)).toEqual(['moved', 4]);
  expect(await triesOf('win32', 'EBUSY', Infinity)).toEqual(['EBUSY', 9]);
  expect(await triesOf('win32', 'ENOENT', 3)).toEqual(['ENOENT', 1]);
  expect(await triesOf('linux', 'EPERM', 3)).toEqual(['EPERM', 1]);
});

test('Windows gets its own program names, signals and advice', () => {
  expect(['win32', 'linux'].map((platform) => basename(bridgePath(platform)))).toEqual([
    'fadebench-uhd-bridge.exe',
    'fadebench-uhd-bridge',
  ]);
  expect(buildAdvice('win32')).not.toContain('make');
  expect(stopSignals('win32')).toContain('SIGBREAK');
});

test("a modem's pipe is connected to, as Windows needs", async () => {
  expect(['\\\\.\\pipe\\obu', 'C:\\pipe\\obu'].map(isWindowsPipe)).toEqual([true, false]);
  const path = process.platform === 'win32' ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, 'socket');
  const server = createServer((socket) => socket.end('seq=1'));
  await once(server.listen(path), 'listening');
  onTestFinished(() => void server.close());
  const heard = [];
  await openFile(path, { data: (bytes) => heard.push(String(bytes)), lost: (cause) => heard.push(cause) });
  await until(() => heard.length > 1);
  expect(heard).toEqual(['seq=1', "the pipe's writer has ended"]);
});

test("builds take turns without flock, and a killed one's lock is taken over", async () => {
  const lock = join(folder, 'build.busy');
  mkdirSync(lock);
  utimesSync(lock, 0, 0);
  const steps = [];
  const build = () =>
    withLock(lock, async () => {
      steps.push('begin');
      await sleep(150);
      steps.push('end');
    });
  await build();
  await Promise.all([build(), build()]);
  expect([steps.join(' '), existsSync(lock)]).toEqual(['begin end begin end begin end', false]);
});

const READ_ONLY = 'mount --rbind "$0" "$0" && mount -o remount,bind,ro "$0" && exec "$@"';
const readOnly = ['unshare', '-rm', 'sh', '-c', READ_ONLY, packagePath()];

testWith(tool('make'), {
  name: 'mount namespaces',
  present: spawnSync(readOnly[0], [...readOnly.slice(1), 'true']).status === 0,
})('a read-only package builds from a copy in the home folder', async () => {
  const home = join(folder, 'my home');
  // The compilers are left out: make only says what it would do.
  const env = {
    ...process.env,
    FADEBENCH_HOME: home,
    FADEBENCH_UHD_BRIDGE: join(folder, 'none'),
    MAKEFLAGS: 'n',
  };
  const { stdout } = await runCli(['doctor', '--json'], { env, prefix: readOnly });
  const { mend } = JSON.parse(stdout).checks.find(({ name }) => name === 'UHD bridge');
  const said = String(execFileSync('sh', ['-c', mend.slice(mend.indexOf('mkdir'))], { env }));
  expect(said).toMatch(/my home.native.[^/]+.hardware.uhd-bridge[^]*fadebench-uhd-bridge/);
});
