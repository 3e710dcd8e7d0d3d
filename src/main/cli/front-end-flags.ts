import type { Command } from 'commander';
import { ifSchema } from '../../api/calibration.ts';
import { InputError } from '../../core/input-error.ts';
import { homeFolder } from '../files/home.ts';
import type { FrontEndOptions } from '../radios/virtual/front-end-plan.ts';
import { numberParser, parseSeed } from './arguments.ts';

export interface FrontEndFlags {
  frontEnd?: number;
  frontEndIf?: number;
  uncalibrated?: boolean;
  home?: string;
}

export const parseIf = numberParser(ifSchema, 'from -100e6 to 100e6 Hz');

export const addFrontEndOptions = (command: Command): Command =>
  command
    .option(
      '--front-end <seed>',
      'give the virtual radio the impairments of this seed, and its profile',
      parseSeed,
    )
    .option('--front-end-if <hz>', "the virtual front end's IF (default: 0)", parseIf)
    .option('--uncalibrated', "leave the virtual front end's profile out");

export function frontEndOf(flags: FrontEndFlags & { radio?: string }): FrontEndOptions | undefined {
  const { frontEnd: seed, frontEndIf, uncalibrated, home, radio = 'virtual' } = flags;
  if (seed === undefined) {
    if (frontEndIf === undefined && !uncalibrated) return undefined;
    throw new InputError('it needs --front-end SEED', {
      key: uncalibrated ? '--uncalibrated' : '--front-end-if',
    });
  }
  if (!/^virtual$/i.test(radio)) throw new InputError('it needs the virtual radio', { key: '--front-end' });
  return { seed, ifHz: frontEndIf ?? 0, home: uncalibrated ? undefined : homeFolder(home) };
}
