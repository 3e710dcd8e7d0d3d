// The flags with which `compare` and `fit` name a field drive.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type DriveOptions, driveOptionsSchema } from '../../api/compare.ts';
import { LOG_FIELDS, mappingSchema } from '../../core/analysis/reception/mapping.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import type { DriveFiles } from '../field/field-drive.ts';
import { checkOutputPath } from '../files/write.ts';
import { numberParser, parseNonEmpty } from './arguments.ts';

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
  checkOutputPath(out, flags.force ?? false, [...inputs, flags.track, flags.peerTrack]);
}
