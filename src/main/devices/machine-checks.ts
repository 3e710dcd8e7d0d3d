// What this machine has installed. Nothing here touches the network.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Check } from '../../api/devices.ts';
import { bridgePath, buildCommand, WINDOWS_ADVICE } from '../radios/usrp/bridge-program.ts';
import { Bridge } from '../radios/usrp/bridge.ts';
import { programName } from '../system/names.ts';
import { isWritable } from '../system/native-builds.ts';
import { readRadioSetup } from './setup-store.ts';

/** What UHD asks of the kernel for an X310 on 10 GbE, rounded up. */
const UHD_SOCKET_BYTES = 33_554_432;
const UHD_HEADERS = ['/usr/include', '/usr/local/include', '/opt/homebrew/include'];

const PROGRAMS = [
  { name: 'UHD tools', program: 'uhd_usrp_probe', use: "a USRP's FPGA image", debian: 'uhd-host' },
  { name: 'GNU Radio', program: 'gnuradio-config-info', use: 'flowgraphs over ZMQ', debian: 'gnuradio' },
  { name: 'SUMO', program: 'sumo', use: 'traffic', debian: 'sumo' },
];

const pathOf = (program: string): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, programName(program)))
    .find(existsSync);

function checkProgram({ name, program, use, debian }: (typeof PROGRAMS)[number]): Check {
  const path = pathOf(program);
  if (path) return { name, state: 'ok', found: path };
  const mend =
    process.platform === 'linux' ? `sudo apt-get install ${debian}` : `install ${name}, and add it to PATH`;
  return { name, state: 'absent', found: `needed only for ${use}`, mend };
}

async function checkHome(home: string): Promise<Check> {
  const name = 'Home folder';
  if (!isWritable(home)) {
    return {
      name,
      state: 'failed',
      found: `${home} cannot be written`,
      mend: 'set FADEBENCH_HOME to another folder',
    };
  }
  return readRadioSetup(home).then(
    () => ({ name, state: 'ok', found: home }),
    (error: Error) => ({ name, state: 'failed', found: error.message }),
  );
}

/** Starting the bridge loads UHD, and opens no device. */
async function checkBridge(): Promise<Check> {
  const name = 'UHD bridge';
  if (!existsSync(bridgePath())) {
    const canBuild =
      pathOf('make') && pathOf('g++') && UHD_HEADERS.some((folder) => existsSync(join(folder, 'uhd')));
    const install =
      canBuild || process.platform !== 'linux'
        ? ''
        : 'sudo apt-get install g++ make libuhd-dev libboost-dev && ';
    return {
      name,
      state: 'absent',
      found: 'not built; needed only for a USRP',
      mend: process.platform === 'win32' ? WINDOWS_ADVICE : install + buildCommand(),
    };
  }
  try {
    const bridge = await Bridge.start();
    await bridge.close();
    return { name, state: 'ok', found: `built, with UHD ${bridge.uhdVersion}` };
  } catch (error) {
    return { name, state: 'failed', found: (error as Error).message, mend: `${buildCommand()} -B` };
  }
}

function checkSocketBuffers(): Check[] {
  const keys = ['rmem_max', 'wmem_max'];
  const files = keys.map((key) => `/proc/sys/net/core/${key}`);
  if (!files.every(existsSync)) return [];
  const bytes = Math.min(...files.map((file) => Number(readFileSync(file, 'utf8'))));
  const [name, size] = ['Socket buffers', `${(bytes / 2 ** 20).toFixed(1)} MiB`];
  if (bytes >= UHD_SOCKET_BYTES) return [{ name, state: 'ok', found: size }];
  const mend = `sudo sysctl -w ${keys.map((key) => `net.core.${key}=${UHD_SOCKET_BYTES}`).join(' ')}`;
  return [{ name, state: 'warning', found: `${size}, too small for a USRP`, mend }];
}

const checkZmq = (): Promise<Check> =>
  import('zeromq').then(
    ({ version }) => ({ name: 'ZMQ', state: 'ok', found: `libzmq ${version}` }),
    () => ({
      name: 'ZMQ',
      state: 'absent',
      found: 'its native module does not load',
      mend: 'npm rebuild zeromq',
    }),
  );

export async function checkMachine(home: string): Promise<Check[]> {
  const bridge = await checkBridge();
  return [
    {
      name: 'Node.js',
      state: 'ok',
      found: `${process.versions.node} on ${process.platform}-${process.arch}`,
    },
    await checkHome(home),
    bridge,
    ...(bridge.state === 'ok' ? checkSocketBuffers() : []),
    await checkZmq(),
    ...PROGRAMS.map(checkProgram),
  ];
}
