import type { Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../../core/input-error.ts';
import { formatAddress, parseAddress } from '../feeds/pose-feed.ts';
import { loadScenario } from '../files/scenarios.ts';
import { numberParser, SCENARIO_HELP } from './arguments.ts';
import { interruption, whenAborted } from './interrupt.ts';
import { printResult, Progress } from './output.ts';

async function playScenario(
  name: string,
  flags: { to: string; rate: number; loop?: boolean },
  command: Command,
): Promise<void> {
  const { framesOf, openOutlet, play } = await import('../feeds/player.ts');
  const { scenario, file } = await loadScenario(name);
  if (scenario.scene.vehicles.length === 0)
    throw new InputError('the scenario has no vehicles to play', { file });
  const outlet = await openOutlet(parseAddress(flags.to, '--to'));
  const address = formatAddress(outlet.address);
  const interrupted = interruption();
  const start = outlet.address.kind === 'rdb' ? ', from when the bench connects' : '';
  new Progress().say(`playing simulated traffic on ${address} at ${flags.rate} Hz${start}`);
  await Promise.race([outlet.ready, whenAborted(interrupted)]);
  const frames = await play(framesOf(scenario, flags.rate, flags.loop), flags.rate, outlet, interrupted);
  await outlet.close();
  printResult(command, { address, frames }, () => `${frames} frames sent`);
}

export function addPlay(program: Command): void {
  program
    .command('play')
    .description("send a scenario's vehicles as a live feed, in place of a driving simulator")
    .argument('<scenario>', SCENARIO_HELP)
    .option(
      '--to <address>',
      'rdb://HOST:PORT to serve, or rdb+udp:// or json:// to send to',
      'rdb://127.0.0.1:48190',
    )
    .option('--rate <hz>', 'frames a second', numberParser(z.number().min(1).max(1000), 'from 1 to 1000'), 60)
    .option('--loop', 'start again at the end, until Ctrl-C')
    .action(playScenario);
}
