import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../src/main/files/package-root.ts';
import { bridgePath, buildCommand } from '../src/main/radios/usrp/bridge-program.ts';
import { atMost, figure, type Section } from './section.ts';

const MODULES = packagePath('out', 'uhd-bridge', 'modules');
const DURATION_S = 10;

interface Result {
  cpuS: number;
  emulatedS: number;
  peakMemoryMb: number;
  usrp: { counts: { overflows: number; underflows: number } };
}

/** `crossing` at 20 MS/s on the loopback device, whose clock does not wait. The bridge's own time is left out. */
export const usrpStream: Section = {
  onRequest: true,
  async measure() {
    if (!existsSync(MODULES) || !existsSync(bridgePath())) {
      return {
        values: null,
        figures: [{ what: 'USRP stream', value: `needs ${buildCommand()} bridge loopback` }],
      };
    }
    const folder = await mkdtemp(join(tmpdir(), 'fadebench-'));
    try {
      await writeFile(
        join(folder, 'input'),
        new Float32Array(2 ** 16).map((_, i) => 0.1 * Math.sin(i * i)),
      );
      const radio = 'uhd:type=loopback,real_time=1,rx_file=input';
      const args = [packagePath('bin', 'fadebench.js'), 'run', 'crossing', '--json', '--radio', radio];
      const env = { ...process.env, UHD_MODULE_PATH: MODULES, FADEBENCH_HOME: folder };
      const run = promisify(execFile)(process.execPath, [...args, '--duration', String(DURATION_S)], {
        cwd: folder,
        env,
      });
      const { cpuS, emulatedS, peakMemoryMb, usrp } = JSON.parse((await run).stdout) as Result;
      const values = { cores: cpuS / emulatedS, peakMemoryMb, ...usrp.counts };
      const figures = [
        atMost('Crossing on a simulated USRP: processor', values.cores, 1, ' cores'),
        figure('  peak memory', peakMemoryMb, ' MB'),
        figure('  overflows', values.overflows, ''),
        figure('  underflows', values.underflows, ''),
      ];
      return { values, figures };
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  },
};
