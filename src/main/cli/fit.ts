import type { Command } from 'commander';
import { driveText, fitFigures, fitRows } from '../../api/compare-figures.ts';
import { driveOptionsSchema } from '../../api/compare.ts';
import { writeFileAtomically } from '../files/write.ts';
import { numberParser, parseNonEmpty, SCENARIO_HELP } from './arguments.ts';
import { checkOutput, type DriveFlags, driveOptionsOf, withDrive } from './drive-flags.ts';
import { printResult, Progress, table } from './output.ts';

async function fitModel(
  scenario: string,
  log: string,
  flags: DriveFlags & { out?: string },
  command: Command,
): Promise<void> {
  const { out, track, peerTrack, force = false } = flags;
  if (out !== undefined) checkOutput(out, flags, scenario, log);
  const { fitDrive } = await import('../field/fitting.ts');
  const { fit, text } = await fitDrive(scenario, { log, track, peerTrack }, driveOptionsOf(flags));
  new Progress().warn(fit.warnings);
  if (out !== undefined) await writeFileAtomically(out, text, { overwrite: force });
  printResult(command, { ...fit, out }, () =>
    [
      table([['Quantity', 'Before', 'After'], ...fitRows(fit)]),
      table([
        ['Field', driveText(fit.field)],
        ...fitFigures(fit).map(([name, value]) => [name, value]),
        ['Scenario', out ?? 'not saved; name it with --out'],
      ]),
    ].join('\n\n'),
  );
}

export function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description("fit a scenario's path loss and shadowing to a field drive")
    .argument('<scenario>', `${SCENARIO_HELP}, or a run's folder`);
  const level = numberParser(driveOptionsSchema.shape.sensitivityDbm.unwrap(), 'from −150 to 0');
  withDrive(command)
    .option('--sensitivity <dbm>', 'the level at which half the frames arrive (default: estimated)', level)
    .option('--out <scenario>', 'the new scenario file', parseNonEmpty)
    .action(fitModel);
}
