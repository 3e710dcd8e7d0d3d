import { execFile } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { CoreBuild } from '../../core/fpga/sizes.ts';
import { errorCode } from '../files/file-error.ts';
import { packagePath } from '../files/package-root.ts';

const run = promisify(execFile);
const LOG_CHARACTERS = 400;

/** Runs a target of hardware/fpga/Makefile, one at a time, and gives the folder that holds the results. */
export async function makeTarget(target: string, { taps, dimensions, clocks }: CoreBuild): Promise<string> {
  const root = packagePath('out', 'fpga');
  await mkdir(root, { recursive: true });
  const sizes = [`TAPS=${taps}`, `DIMENSIONS=${dimensions}`, `CLOCKS=${clocks}`];
  const make = ['make', '-s', '-C', packagePath('hardware', 'fpga'), target, ...sizes];
  await run('flock', [join(root, `${target}.lock`), ...make]).catch((error: Error & { stderr?: string }) => {
    const cause = errorCode(error) === 'ENOENT' ? 'flock is missing' : error.stderr?.slice(0, LOG_CHARACTERS);
    const needs = `${target === 'synthesis' ? 'yosys' : 'verilator 5, g++'} and make on Linux`;
    throw new Error(`the FPGA core's ${target} failed to build; it needs ${needs}: ${cause?.trim()}`);
  });
  return join(root, `${taps}x${dimensions}x${clocks}`);
}
