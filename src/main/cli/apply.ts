import type { Command } from 'commander';
import { applyToFile } from '../applying/apply.ts';
import { SCENARIO_HELP, seedOption } from './arguments.ts';
import { interruption } from './interrupt.ts';
import { percent, printResult, Progress, table } from './output.ts';

interface Flags {
  in: string;
  out: string;
  seed?: number;
  link?: string;
}

async function apply(scenario: string, flags: Flags, command: Command): Promise<void> {
  const progress = new Progress();
  const result = await applyToFile({
    ...{ scenario, input: flags.in, output: flags.out, seed: flags.seed, link: flags.link },
    signal: interruption(),
    onProgress: (share) => progress.update(() => `applied ${percent(share)}`),
  }).finally(() => progress.clear());
  progress.warn(result.warnings);
  printResult(command, result, () =>
    table([
      ['Output', `${flags.out}: ${result.samples} samples at ${result.sampleRateHz / 1e6} MS/s`],
      ['Latency', `${result.latencySamples} samples`],
      ['Paths', `up to ${result.maxActivePaths} active`],
    ]),
  );
}

export function addApply(program: Command): void {
  program
    .command('apply')
    .description("pass a file of samples through a scenario's channel, without noise")
    .argument('<scenario>', SCENARIO_HELP)
    .requiredOption('--in <file>', "little-endian float32 I,Q pairs at the scenario's sample rate")
    .requiredOption('--out <file>', 'as many samples, in the same form')
    .addOption(seedOption())
    .option('--link <id>', 'which link (default: the first)')
    .action(apply);
}
