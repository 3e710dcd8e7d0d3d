import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

const ROOT = resolve(import.meta.dirname, '../..');
const OUT = join(ROOT, 'out', 'uhd-bridge');
const run = promisify(execFile);

/** A prefix for `spawnCli`: a network of its own, with only loopback. */
export const ISOLATED = ['unshare', '-rn', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];

/** For `testWith`. */
export const uhd = {
  name: 'g++, make, libuhd-dev, uhd-host and network namespaces',
  present:
    spawnSync(ISOLATED[0], [
      ...ISOLATED.slice(1),
      ...['sh', '-c', 'which make uhd_config_info && echo "#include <uhd/config.h>" | g++ -E -xc++ -'],
    ]).status === 0,
};

let built;

/** Builds the bridge and the loopback device, unless they are up to date. */
export function buildUhd() {
  mkdirSync(OUT, { recursive: true });
  const make = ['make', '-j2', '-C', join(ROOT, 'hardware', 'uhd-bridge'), 'bridge', 'loopback'];
  return (built ??= run('flock', [join(OUT, 'lock'), ...make]));
}

/** The loopback device, with UHD's files and the bench's home in `folder`. Its README lists the `args`. */
export async function loopbackDevice(folder, args = {}) {
  await buildUhd();
  const calFolder = join(folder, 'uhd', 'cal');
  mkdirSync(calFolder, { recursive: true });
  const stateFile = join(folder, 'state.json');
  const text = Object.entries({ type: 'loopback', state_file: stateFile, ...args })
    .map(([key, value]) => `${key}=${value}`)
    .join(',');
  const home = join(folder, 'home');
  const isolatedEnv = {
    FADEBENCH_UHD_BRIDGE: join(import.meta.dirname, 'isolated-bridge.sh'),
    ...{ UHD_MODULE_PATH: join(OUT, 'modules'), UHD_CAL_DATA_PATH: calFolder },
    ...{ XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder, FADEBENCH_HOME: home },
  };
  const env = { ...process.env, ...isolatedEnv };
  return {
    /** For `vi.stubEnv` or a server: the bridge then isolates itself. */
    isolatedEnv,
    ...{ args: text, radio: `uhd:${text}`, env, calFolder, home },
    /** For `spawnCli`, `runCli` and `cliJson`. */
    options: { env, prefix: ISOLATED },
    /** The truth, once the program that had the device has ended. */
    state: () => JSON.parse(readFileSync(stateFile, 'utf8')),
    /** Runs one of UHD's own programs on the device. */
    tool: (name, ...flags) =>
      run(ISOLATED[0], [...ISOLATED.slice(1), name, '--args', text, ...flags.map(String)], { env }),
  };
}
