// A user's terminal for one page: an empty folder that is also the home, and a network that has only loopback.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { CLI, spawnProgram } from '../support/cli.ts';
import { works } from '../support/outside.ts';
import { ISOLATED } from '../support/uhd.ts';

export const ownNetwork = { name: 'network namespaces', present: works(...ISOLATED, 'nsenter', '--version') };

/** What would make a page's commands open a window, or use the settings of whoever runs the tests. */
const UNSET = /^(FADEBENCH_|XDG_|npm_|(WAYLAND_)?DISPLAY$)/;

function signalGroup(child, signal) {
  try {
    process.kill(-child.pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** The network lets the docs' own port numbers be used, whatever else runs on this machine. */
export async function openTerminal(folder) {
  mkdirSync(folder);
  const network = spawnProgram([...ISOLATED, 'sh', '-c', 'echo up; exec cat'], { stdio: 'pipe' });
  await network.printed(/up/);
  const enter = ['nsenter', '--target', String(network.child.pid), '-U', '-n', '--preserve-credentials'];
  const path = (name) => resolve(folder, name);
  const newPath = (name) => (mkdirSync(dirname(path(name)), { recursive: true }), path(name));

  const terminal = {
    path,
    env: {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNSET.test(name))),
      HOME: folder,
      PATH: `${path('node_modules/.bin')}:${process.env.PATH}`,
      npm_config_update_notifier: 'false',
    },
    read: (name) => readFileSync(path(name), 'utf8'),
    write: (name, content) => writeFileSync(newPath(name), content),
    link: (name, target) => symlinkSync(target, newPath(name)),
    /** Puts a shell script on the path. */
    install: (name, script) =>
      writeFileSync(newPath(`node_modules/.bin/${name}`), `#!/bin/sh\n${script}\n`, { mode: 0o755 }),
    /** Gives what `spawnProgram` gives, and `pressCtrlC`. */
    start(line, env = {}) {
      const options = { cwd: folder, env: { ...terminal.env, ...env }, detached: true };
      const job = spawnProgram([...enter, 'bash', '-o', 'pipefail', '-c', line], options);
      // A job that has ended is left alone, since its id may be another's by then.
      let running = true;
      job.child.once('close', () => (running = false));
      onTestFinished(() => void (running && signalGroup(job.child, 'SIGKILL')));
      return { ...job, pressCtrlC: () => running && signalGroup(job.child, 'SIGINT') };
    },
  };
  terminal.link('node_modules/.bin/fadebench', CLI);
  return terminal;
}
