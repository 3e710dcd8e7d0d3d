import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

export const CLI = resolve(import.meta.dirname, '../../bin/fadebench.js');

/** Polls until `condition` gives something truthy, and returns that. */
export async function until(condition, what = String(condition), timeoutMs = 90_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
    await sleep(10);
  }
}

/** Starts a program inside a test; it is killed when that test ends. The options are those of `spawn`. */
export function spawnProgram([command, ...args], options = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text));
  let over = false;
  const ended = new Promise((done, fail) => {
    child.on('error', fail).on('close', (status, signal) => {
      over = true;
      done({ status, signal, ...output });
    });
  });
  onTestFinished(() => void child.kill('SIGKILL'));

  /** The match, once either output holds the pattern. */
  const printed = (pattern) =>
    until(() => {
      const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
      if (!match && over) throw new Error(`it ended without printing ${pattern}: ${output.stderr}`);
      return match;
    }, String(pattern));
  return { child, output, ended, printed };
}

/** The same for the built command line. `prefix` is a command to run it under. */
export const spawnCli = (args, { prefix = [], ...options } = {}) =>
  spawnProgram([...prefix, process.execPath, CLI, ...args.map(String)], options);

/** Runs a command to its end: `{ status, signal, stdout, stderr }`. */
export const runCli = (args, options) => spawnCli(args, options).ended;

/** Runs a command that must succeed, with `--json`, and returns the object that it prints. */
export async function cliJson(args, options) {
  const { status, stdout, stderr } = await runCli([...args, '--json'], options);
  if (status !== 0) throw new Error(`exit status ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Starts `fadebench radio` on a free loopback port. */
export async function spawnRadio() {
  const radio = spawnCli(['radio', '--port', 0]);
  const [url, port] = await radio.printed(/udp:\/\/127\.0\.0\.1:(\d+)/);
  return { ...radio, url, port: Number(port) };
}

let scenarios = 0;

/** Writes a scenario into a folder, and returns its path. */
export function scenarioFile(folder, scenario) {
  const path = join(folder, `scenario-${scenarios++}.json`);
  writeFileSync(path, JSON.stringify({ version: 1, ...scenario }));
  return path;
}
