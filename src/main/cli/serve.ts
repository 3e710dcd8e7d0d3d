import { mkdirSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { isActive } from '../../api/live.ts';
import { InputError } from '../../core/input-error.ts';
import { errorCode, explainFileError } from '../files/file-error.ts';
import { homeFolder } from '../files/home.ts';
import { parseNonEmpty, parsePort } from './arguments.ts';
import { interruption, whenAborted } from './interrupt.ts';
import { printResult, Progress } from './output.ts';

export interface ServeFlags {
  host?: string;
  port?: number;
  home?: string;
}

export const homeOption = (): Option =>
  new Option('--home <dir>', 'folder of scenarios, runs and settings (default: ~/Fadebench)').argParser(
    parseNonEmpty,
  );

export const portOption = (): Option =>
  new Option('--port <n>', 'port to serve on; 0 takes a free one').argParser(parsePort);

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

/** Serves the bench until `interrupted`. */
export async function serve(flags: ServeFlags, command: Command, interrupted: AbortSignal): Promise<void> {
  // Loaded here, so that the other commands start without them.
  const { Service } = await import('../service/service.ts');
  const { startServer } = await import('../server/server.ts');
  const progress = new Progress();
  const service = new Service(usableHome(flags.home));
  try {
    const { url, exposed, close } = await startServer(service, flags);
    progress.warn(service.settings.warnings);
    if (!exposed) service.modems.trust = 'local';
    if (exposed) progress.warn(['other machines can reach the bench, and its traffic is not encrypted']);
    printResult(command, { url }, () => url);
    progress.say('Open this address in a browser. Ctrl-C ends the bench.');
    await whenAborted(interrupted);
    if (isActive(service.live.state)) progress.say('Stopping the run…');
    await close();
  } finally {
    await service.close();
  }
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the bench to a browser')
    .addOption(portOption())
    .option('--host <address>', 'address to listen on (default: 127.0.0.1)', parseNonEmpty)
    .addOption(homeOption())
    .action((flags: ServeFlags, command: Command) => serve(flags, command, interruption()));
}
