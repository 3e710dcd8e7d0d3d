import { type Command, Option } from 'commander';
import { z } from 'zod';
import { BUILD_RANGES, type CoreBuild, USUAL_BUILD } from '../../core/fpga/sizes.ts';
import { InputError } from '../../core/input-error.ts';
import type { CoreLinks } from '../fpga/core-link.ts';
import { numberParser } from './arguments.ts';
import type { Progress } from './output.ts';

export interface FpgaFlags extends Partial<CoreBuild> {
  fpga?: 'model' | 'rtl';
}

const SIZES: [keyof CoreBuild, string][] = [
  ['taps', "the core's taps"],
  ['dimensions', "the core's basis functions"],
  ['clocks', 'clock cycles for each sample'],
];

export function addFpgaOptions(command: Command): Command {
  const kind = new Option(
    '--fpga <core>',
    "convolve with the FPGA's core: its bit-exact model, or its Verilog",
  );
  command.addOption(kind.choices(['model', 'rtl']));
  for (const [name, what] of SIZES) {
    const [min, max] = BUILD_RANGES[name];
    const option = new Option(`--${name} <n>`, `${what} (default: ${USUAL_BUILD[name]})`);
    option.argParser(numberParser(z.int().min(min).max(max), `a whole number from ${min} to ${max}`));
    command.addOption(option.helpGroup('With --fpga:'));
  }
  return command;
}

/** Undefined for the floating-point radio. */
export async function fpgaLinksOf(flags: FpgaFlags, progress: Progress): Promise<CoreLinks | undefined> {
  const build = { ...USUAL_BUILD };
  for (const [name] of SIZES) {
    if (!flags.fpga && flags[name]) throw new InputError('this needs --fpga', { key: `--${name}` });
    build[name] = flags[name] ?? build[name];
  }
  if (!flags.fpga) return undefined;
  const { ARITHMETICS, coreLinks } = await import('../fpga/core-link.ts');
  const once = flags.fpga === 'rtl' ? '; the first start compiles it' : '';
  progress.say(`convolving with ${ARITHMETICS[flags.fpga]}, slower than real time${once}`);
  return coreLinks(flags.fpga, build);
}
