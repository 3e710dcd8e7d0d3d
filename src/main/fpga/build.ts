import { execFile } from 'node:child_process';
import { cp, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { CoreBuild } from '../../core/fpga/sizes.ts';
import { errorCode } from '../files/file-error.ts';
import { packagePath } from '../files/package-root.ts';
import { withLock } from '../system/heartbeat.ts';
import { buildRoot } from '../system/native-builds.ts';

const run = promisify(execFile);
const LOG_CHARACTERS = 400;

/** Runs a target of hardware/fpga/Makefile, one at a time, and gives the folder that holds the results. */
export async function makeTarget(target: string, { taps, dimensions, clocks }: CoreBuild): Promise<string> {
  const root = buildRoot();
  const [sources, out] = [join(root, 'hardware'), join(root, 'out', 'fpga')];
  const sizes = [`TAPS=${taps}`, `DIMENSIONS=${dimensions}`, `CLOCKS=${clocks}`];
  const explain = (error: Error & { stderr?: string }): never => {
    const cause = errorCode(error) === 'ENOENT' ? 'make is missing' : error.stderr?.slice(0, LOG_CHARACTERS);
    const needs = `${target === 'synthesis' ? 'yosys' : 'verilator 5, g++'} and make with a POSIX shell`;
    throw new Error(`the FPGA core's ${target} failed to build; it needs ${needs}: ${cause?.trim()}`);
  };
  await mkdir(out, { recursive: true });
  await withLock(join(out, `${target}.busy`), async () => {
    if (root !== packagePath())
      await cp(packagePath('hardware'), sources, { recursive: true, preserveTimestamps: true });
    await run('make', ['-s', '-C', join(sources, 'fpga'), target, ...sizes], { windowsHide: true }).catch(
      explain,
    );
  });
  return join(out, `${taps}x${dimensions}x${clocks}`);
}
