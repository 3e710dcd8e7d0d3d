import { type Command, Option } from 'commander';
import { isActive } from '../../api/live.ts';
import { parseNonEmpty, parsePort } from './arguments.ts';
import { homeOption, usableHome } from './home-flag.ts';
import { interruption, whenAborted } from './interrupt.ts';
import { printResult, Progress } from './output.ts';

export interface ServeFlags {
  host?: string;
  port?: number;
  home?: string;
}

export const portOption = (): Option =>
  new Option('--port <n>', 'port to serve on; 0 takes a free one').argParser(parsePort);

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
