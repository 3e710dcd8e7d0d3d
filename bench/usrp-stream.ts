import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packagePath } from '../src/main/files/package-root.ts';
import { bridgePath, buildCommand } from '../src/main/radios/usrp/bridge-program.ts';
import { fadebench, inScratchFolder, type RunResult } from './product.ts';
import { atMost, figure, type Section } from './section.ts';

const MODULES = packagePath('out', 'uhd-bridge', 'modules');
const DURATION_S = 10;

interface Result extends RunResult {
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
    return inScratchFolder(async (folder) => {
      await writeFile(
        join(folder, 'input'),
        new Float32Array(2 ** 16).map((_, i) => 0.1 * Math.sin(i * i)),
      );
      const radio = 'uhd:type=loopback,real_time=1,rx_file=input';
      const args = ['run', 'crossing', '--radio', radio, '--duration', String(DURATION_S)];
      const env = { UHD_MODULE_PATH: MODULES, FADEBENCH_HOME: folder };
      const { cpuS, emulatedS, peakMemoryMb, usrp } = await fadebench<Result>(folder, args, env);
      const values = { cores: cpuS / emulatedS, peakMemoryMb, ...usrp.counts };
      const figures = [
        atMost('Crossing on a simulated USRP: processor', values.cores, 1, ' cores'),
        figure('  peak memory', peakMemoryMb, ' MB'),
        figure('  overflows', values.overflows, ''),
        figure('  underflows', values.underflows, ''),
      ];
      return { values, figures };
    });
  },
};
