import { type Command, Option } from 'commander';
import type { RunLabel } from '../../api/run.ts';
import { bundledScenarioNames } from '../files/scenarios.ts';
import { parseDuration, parseNonEmpty, SCENARIO_HELP, seedOption, textParser } from './arguments.ts';
import { addFeedFlags, type FeedFlags } from './feed-flags.ts';
import { addLoadOptions, type LoadFlags } from './forecast.ts';
import { addFrontEndOptions, type FrontEndFlags } from './front-end-flags.ts';
import { homeOption } from './home-flag.ts';
import { modemOption } from './modem-flags.ts';
import { addRadioOptions, type RadioFlags } from './radio-flags.ts';

export interface RunFlags extends Partial<RunLabel>, FeedFlags, FrontEndFlags, LoadFlags, RadioFlags {
  seed?: number;
  duration?: number;
  fast?: boolean;
  out?: string;
  bypass?: boolean;
  freeRunning?: boolean;
  modem?: string[];
}

export function addRun(program: Command): void {
  addFrontEndOptions(addRadioOptions(addFeedFlags(addLoadOptions(program.command('run')))))
    .description('emulate a scenario between two modems, and record RSSI and PER')
    .argument('<scenario>', SCENARIO_HELP)
    .addOption(seedOption())
    .option('--duration <s>', "replace the scenario's duration", parseDuration)
    .option('--fast', 'drop the pacing; the results are the same')
    .option('--out <dir>', 'folder for the record (default: a new one under ./runs)', parseNonEmpty)
    .option('--bypass', 'no fading, at the same mean level')
    .addOption(
      new Option('--free-running', 'the radio never waits for a frame, like hardware').conflicts('fast'),
    )
    .option('--name <text>', "the run's name (default: the scenario's)", textParser(200))
    .option('--operator <text>', 'who ran it', textParser(200))
    .option('--notes <text>', 'kept with the record', textParser(10_000))
    .addOption(modemOption())
    .addOption(homeOption())
    .addHelpText('after', ({ command }) => {
      const names = `Bundled scenarios: ${bundledScenarioNames().join(', ')}`;
      return `\n${command.createHelp().boxWrap(names, 80)}`;
    })
    .action(async (name: string, flags: RunFlags, command: Command) =>
      (await import('./run-action.ts')).runScenario(name, flags, command),
    );
}
