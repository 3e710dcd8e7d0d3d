import { type Command, Option } from 'commander';
import { comparisonFigures, driveText } from '../../api/compare-figures.ts';
import { driveOptionsSchema } from '../../api/compare.ts';
import { writeFileAtomically } from '../files/write.ts';
import { numberParser, parseNonEmpty } from './arguments.ts';
import { checkOutput, type DriveFlags, driveOptionsOf, withDrive } from './drive-flags.ts';
import { printResult, Progress, table } from './output.ts';

async function compare(
  run: string,
  log: string,
  flags: DriveFlags & { report?: string; fit?: boolean },
  command: Command,
): Promise<void> {
  const { report, track, peerTrack } = flags;
  if (report !== undefined) checkOutput(report, flags, log);
  const [files, options] = [{ log, track, peerTrack }, driveOptionsOf(flags)];
  const comparison = await (await import('../field/comparison.ts')).compareRun(run, files, options);
  new Progress().warn(comparison.warnings);
  if (report !== undefined) {
    const fitted = flags.fit
      ? await (await import('../field/fitting.ts')).fitDrive(run, files, options)
      : undefined;
    const { comparisonReport } = await import('../field/report.ts');
    await writeFileAtomically(report, comparisonReport(comparison, fitted?.fit), {
      overwrite: flags.force ?? false,
    });
  }
  printResult(command, { ...comparison, map: undefined, report }, () =>
    table([
      ['Lab', driveText(comparison.lab)],
      ['Field', driveText(comparison.field)],
      ...comparisonFigures(comparison).map(([name, value]) => [name, value]),
      ...(report === undefined ? [] : [['Report', report]]),
    ]),
  );
}

export function addCompare(program: Command): void {
  const { shape } = driveOptionsSchema;
  const command = program
    .command('compare')
    .description('compare a lab run with a field drive, position by position')
    .argument('<run>', "the lab run's folder");
  withDrive(command)
    .option(
      '--window <n>',
      'positions in an RSSI mean (default: 30)',
      numberParser(shape.rssiWindow, 'whole, 2 to 1000'),
    )
    .option('--report <file>', 'write an HTML report', parseNonEmpty)
    .addOption(
      new Option('--fit', 'add the fitted model to the report').implies({ report: 'comparison.html' }),
    )
    .action(compare);
}
