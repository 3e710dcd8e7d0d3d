import { existsSync, realpathSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { comparisonFigures, driveText } from '../../api/compare-figures.ts';
import { type DriveOptions, driveOptionsSchema } from '../../api/compare.ts';
import { LOG_FIELDS, mappingSchema } from '../../core/analysis/reception/mapping.ts';
import { InputError } from '../../core/input-error.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import type { DriveFiles } from '../field/field-drive.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import { numberParser, parseNonEmpty } from './arguments.ts';
import { printResult, Progress, table } from './output.ts';

export interface DriveFlags extends Partial<DriveOptions>, Omit<DriveFiles, 'log'> {
  offset?: number;
  rotation?: number;
  maxPair?: number;
  window?: number;
  sensitivity?: number;
  force?: boolean;
}

const { shape } = driveOptionsSchema;

function parseOrigin(text: string): DriveOptions['origin'] {
  const origin = shape.origin.safeParse(text.split(',').map(parseDecimal)).data;
  if (!origin) throw new InvalidArgumentError('It must be LATITUDE,LONGITUDE in degrees.');
  return origin;
}

function parseMapping(text: string): DriveOptions['mapping'] {
  try {
    return mappingSchema.parse(JSON.parse(text));
  } catch {
    const example = '{"columns":{"rssi":"level"}}';
    throw new InvalidArgumentError(
      `It must be JSON such as ${example}, with fields from ${LOG_FIELDS.join(', ')}.`,
    );
  }
}

/** The argument and options that say what the field drive is. */
export const withDrive = (command: Command): Command =>
  command
    .argument('<log>', "the field receiver's log, or a run's folder")
    .option('--track <file>', 'GPX, NMEA or CSV positions (default: those in the log)', parseNonEmpty)
    .option('--peer-track <file>', "the other end's positions", parseNonEmpty)
    .option(
      '--offset <s>',
      "added to the log's times to give the track's",
      numberParser(shape.offsetS, 'seconds'),
    )
    .option('--origin <lat,lon>', 'the place of 0, 0 in a scenario or a drive in plain metres', parseOrigin)
    .option(
      '--rotation <deg>',
      'its x axis, counter-clockwise from east',
      numberParser(shape.rotationDeg, 'within ±360'),
    )
    .option('--sender <name>', "one of the log's senders (default: the one with most records)")
    .option('--link <id>', "one of the scenario's links (default: the first)")
    .addOption(new Option('--end <end>', 'the end that the track follows').choices(['tx', 'rx']))
    .option('--whole-track', 'count silence before and after the log as loss')
    .option(
      '--max-pair <m>',
      'the most distance within a pair (default: 10)',
      numberParser(shape.maxPairM, 'above 0, to 10000'),
    )
    .option('--mapping <json>', "how the log's lines are read", parseMapping)
    .option('--force', 'replace the output file if it exists');

export const driveOptionsOf = (flags: DriveFlags): DriveOptions =>
  driveOptionsSchema.parse({
    ...{ ...flags, offsetS: flags.offset, rotationDeg: flags.rotation, maxPairM: flags.maxPair },
    ...{ rssiWindow: flags.window, sensitivityDbm: flags.sensitivity },
  });

export function checkOutput(out: string, flags: DriveFlags, ...inputs: string[]): void {
  const isOut = (input?: string): boolean =>
    !!input && existsSync(input) && realpathSync(input) === realpathSync(out);
  if (existsSync(out) && [...inputs, flags.track, flags.peerTrack].some(isOut))
    throw new InputError('this is one of the inputs; choose another name', { file: out });
  checkOutputPath(out, flags.force ?? false);
}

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
