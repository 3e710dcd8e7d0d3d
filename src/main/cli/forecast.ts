import type { Command } from 'commander';
import { z } from 'zod';
import { type Forecast, heavyText, loadText, MAX_THREADS } from '../../api/forecast.ts';
import { strongestPathsSchema } from '../../core/scenario/schema.ts';
import { numberParser, SCENARIO_HELP } from './arguments.ts';
import { printResult } from './output.ts';

export interface LoadFlags {
  threads?: number;
  strongestPaths?: number;
}

export const addLoadOptions = (command: Command): Command =>
  command
    .option(
      '--threads <n>',
      'threads for the paths (default: as many as real time takes)',
      numberParser(z.int().min(1).max(MAX_THREADS), `a whole number from 1 to ${MAX_THREADS}`),
    )
    .option(
      '--strongest-paths <n>',
      'keep only this many paths of a link',
      numberParser(strongestPathsSchema, 'a whole number from 1 to 1000000'),
    );

function verdictOf(forecast: Forecast): string {
  if (forecast.tooHeavy) return heavyText(forecast);
  const threads = forecast.threads > 1 ? `${forecast.threads} threads` : 'one thread';
  return `the scenario runs in real time on ${threads}: ${loadText(forecast)}`;
}

export function addForecast(program: Command): void {
  addLoadOptions(program.command('forecast'))
    .description('tell whether this machine can run a scenario in real time')
    .argument('<scenario>', SCENARIO_HELP)
    .action(async (name: string, flags: LoadFlags, command: Command) => {
      const { loadScenario } = await import('../files/scenarios.ts');
      const { forecastScenario } = await import('../engine/allowance.ts');
      const forecast = forecastScenario(await loadScenario(name), flags);
      printResult(command, forecast, () => verdictOf(forecast));
    });
}
