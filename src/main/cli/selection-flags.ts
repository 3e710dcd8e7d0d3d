// What the commands that examine one link of a scenario have in common.
import { type Command, Option } from 'commander';
import type { Selection } from '../../api/validate.ts';
import { checkOutputPath } from '../files/write.ts';
import type { Watcher } from '../validating/selection.ts';
import { parseDuration, parseNonEmpty, SCENARIO_HELP, seedOption } from './arguments.ts';
import { interruption } from './interrupt.ts';
import { percent, Progress } from './output.ts';

export interface SelectionFlags {
  seed?: number;
  duration?: number;
  link?: string;
  force?: boolean;
}

export const selectionOf = ({ seed, duration, link }: SelectionFlags): Selection => ({
  seed,
  link,
  durationS: duration,
});

export const addSelection = (command: Command): Command =>
  command
    .argument('<scenario>', SCENARIO_HELP)
    .addOption(seedOption())
    .option('--duration <s>', "replace the scenario's duration", parseDuration)
    .option('--link <id>', 'which link (default: the first)');

export const radioOption = (): Option =>
  new Option('--radio <address>', 'virtual, or udp://HOST:PORT with a sample port').default('virtual');

export const addReport = (command: Command): Command =>
  command
    .option('--report <file>', 'write an HTML report', parseNonEmpty)
    .option('--force', 'replace files that exist');

/** Runs long work with a progress line, after refusing outputs that could not be written. */
export async function watched<Result extends { warnings: string[] }>(
  verb: string,
  { force = false }: SelectionFlags,
  outputs: (string | undefined)[],
  work: (watcher: Watcher) => Promise<Result>,
): Promise<Result> {
  for (const path of outputs) if (path) checkOutputPath(path, force);
  const progress = new Progress();
  const onProgress = (share: number): void => progress.update(() => `${verb} ${percent(share)}`);
  const result = await work({ signal: interruption(), onProgress }).finally(() => progress.clear());
  progress.warn(result.warnings);
  return result;
}
