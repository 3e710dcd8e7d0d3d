import { type Command, InvalidArgumentError, Option } from 'commander';
import { carrierSchema, gainSchema, type Sweep, sweepSchema } from '../../api/calibration.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import { numberParser, parseNonEmpty, parseSeed } from './arguments.ts';
import { parseIf } from './front-end-flags.ts';
import { homeOption } from './home-flag.ts';

export interface CalibrateFlags {
  radio: string;
  seed?: number;
  carrier: number;
  sweep?: Sweep;
  if?: number;
  txGain?: number;
  rxGain?: number;
  meter: string;
  feedThrough?: boolean;
  save: boolean;
  home?: string;
  importUhd?: string[];
  exportUhd?: string;
  serial?: string;
  force?: boolean;
}

function parseSweep(text: string): Sweep {
  const [fromHz, toHz, stepHz, ...more] = text.split(':').map(parseDecimal);
  const { data } = sweepSchema.safeParse({ fromHz, toHz, stepHz });
  if (data && more.length === 0) return data;
  throw new InvalidArgumentError('It must be FROM:TO:STEP in Hz, such as 5.86e9:5.92e9:10e6.');
}

export function addCalibrate(program: Command): void {
  const gain = numberParser(gainSchema, 'from -20 to 90 dB');
  const measuring = [
    'carrier',
    'sweep',
    'if',
    'txGain',
    'rxGain',
    'meter',
    'feedThrough',
    'save',
    'radio',
    'seed',
  ];
  program
    .command('calibrate')
    .description("remove a radio's LO leakage and I/Q image, and save its profile")
    .option('--radio <address>', 'virtual, or uhd:addr=HOST', 'virtual')
    .option('--seed <n>', "the virtual radio's impairments and noise (default: 1)", parseSeed)
    .option(
      '--carrier <hz>',
      'where runs will be',
      numberParser(carrierSchema, 'from 10e6 to 100e9 Hz'),
      5.9e9,
    )
    .addOption(
      new Option('--sweep <from:to:step>', 'several carriers, in Hz')
        .argParser(parseSweep)
        .conflicts(['carrier', 'feedThrough']),
    )
    .option('--if <hz>', "the LO's distance above the carrier (default: as in a run)", parseIf)
    .option('--tx-gain <db>', 'default: as in a run', gain)
    .option('--rx-gain <db>', 'default: as in a run', gain)
    .option(
      '--meter <meter>',
      'receiver, cable (the receiver, through the ports), scpi://HOST[:PORT] or typed',
      'receiver',
    )
    .option('--feed-through', 'calibrate the receiver against a signal generator')
    .option('--no-save', 'leave the profile as it is')
    .addOption(homeOption())
    .addOption(
      new Option('--import-uhd <file...>', "only read UHD's .cal files into profiles").conflicts([
        ...measuring,
        'exportUhd',
        'serial',
      ]),
    )
    .option('--export-uhd <dir>', "write the profile as UHD's .cal files", parseNonEmpty)
    .addOption(
      new Option('--serial <serial>', 'with --export-uhd: only export this stored profile').conflicts(
        measuring,
      ),
    )
    .option('--force', 'replace existing .cal files')
    .action(async (flags: CalibrateFlags, command: Command) =>
      (await import('./calibrate-action.ts')).runCalibrate(flags, command),
    );
}
