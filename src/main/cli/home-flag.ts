import { mkdirSync } from 'node:fs';
import { Option } from 'commander';
import { InputError } from '../../core/input-error.ts';
import { errorCode, explainFileError } from '../files/file-error.ts';
import { homeFolder } from '../files/home.ts';
import { parseNonEmpty } from './arguments.ts';

export const homeOption = (): Option =>
  new Option('--home <dir>', 'folder of scenarios, runs and settings (default: ~/Fadebench)').argParser(
    parseNonEmpty,
  );

/** Makes the folder now, so that a bad one is not first noticed at the start of a run. */
export function usableHome(chosen?: string): string {
  const home = homeFolder(chosen);
  try {
    mkdirSync(home, { recursive: true });
    return home;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw new InputError('this is a file, not a folder', { file: home });
    throw explainFileError(error, home);
  }
}
