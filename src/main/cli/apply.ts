import { type Command, Option } from 'commander';
import { z } from 'zod';
import { SAMPLE_FORMATS, type SampleFormat } from '../../formats/sigmf/meta.ts';
import { applyToFile } from '../applying/apply.ts';
import { numberParser, SCENARIO_HELP, seedOption } from './arguments.ts';
import { interruption } from './interrupt.ts';
import { percent, printResult, Progress, table } from './output.ts';

interface Flags {
  in: string;
  out: string;
  inFormat?: SampleFormat;
  outFormat?: SampleFormat;
  gainDb?: number;
  seed?: number;
  link?: string;
}

async function apply(scenario: string, flags: Flags, command: Command): Promise<void> {
  const progress = new Progress();
  const result = await applyToFile({
    ...{ scenario, input: flags.in, output: flags.out, seed: flags.seed, link: flags.link },
    ...{ inputFormat: flags.inFormat, outputFormat: flags.outFormat, gainDb: flags.gainDb },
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
    .requiredOption(
      '--in <file>',
      "I,Q pairs at the scenario's sample rate: float32, or by its name .sc16 or .sigmf-meta",
    )
    .requiredOption('--out <file>', 'as many samples, in the form that its name says')
    .addOption(new Option('--in-format <type>', 'whatever the name').choices(SAMPLE_FORMATS))
    .addOption(new Option('--out-format <type>', 'whatever the name; also for SigMF').choices(SAMPLE_FORMATS))
    .option(
      '--gain-db <n>',
      "added to the channel's gain",
      numberParser(z.number().min(-300).max(300), 'from -300 to 300'),
    )
    .addOption(seedOption())
    .option('--link <id>', 'which link (default: the first)')
    .action(apply);
}
