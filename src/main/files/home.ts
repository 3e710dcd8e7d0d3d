import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The folder in which the bench keeps scenarios, runs and settings. */
export const homeFolder = (chosen?: string): string =>
  resolve(chosen ?? (process.env.FADEBENCH_HOME || join(homedir(), 'Fadebench')));
