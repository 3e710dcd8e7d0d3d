import type { Command } from 'commander';
import type { z } from 'zod';
import { budgetFacts, type BudgetInput, budgetInputSchema, budgetRows } from '../../api/budget.ts';
import { loadScenario } from '../files/scenarios.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import { numberParser } from './arguments.ts';
import { printResult, table } from './output.ts';
import { addReport } from './selection-flags.ts';

/** Commander turns each flag back into its key. */
const FLAGS: Record<keyof BudgetInput, [help: string, range: string]> = {
  carrierHz: ['the carrier', 'from 1e7 to 3e11'],
  bandwidthHz: ["the signal's bandwidth", 'from 1e5 to 2e8'],
  sampleRateHz: ['the sample rate (default: twice the bandwidth)', 'from 2e5 to 4e8'],
  speedKmh: ["how fast a path's length changes", 'from 0 to 1e6'],
  maxDelayNs: ['the delay window', 'from 0 to 1e5'],
  accelerationMps2: ['how fast that speed changes', 'from 0 to 1e9'],
  errorTargetDb: ['the error target', 'from -90 to -20'],
  regionUs: ['the time between coefficient frames', 'from 32 to 4096'],
  coefficientBits: ["the stream's word length", '16 or 32'],
  paths: ['paths, for the reduction of work', 'a whole number from 1 to 1e6'],
};

type Flags = Partial<BudgetInput> & { link?: string; report?: string; force?: boolean };

async function run(scenario: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { budgetInputOf, budgetOf } = await import('../validating/budget.ts');
  const { report, link, force = false } = flags;
  if (report) checkOutputPath(report, force);
  const own = scenario === undefined ? {} : await budgetInputOf(await loadScenario(scenario), { link });
  const budget = budgetOf(budgetInputSchema.parse({ ...own, ...flags }));
  printResult(command, { ...budget, plots: undefined }, () =>
    [table(budgetFacts(budget)), table(budgetRows(budget)), ...budget.advice].join('\n\n'),
  );
  if (report)
    await writeFileAtomically(report, (await import('../validating/reports.ts')).budgetReport(budget));
}

export function addBudget(program: Command): void {
  const command = program
    .command('budget')
    .description('size an emulator and predict its error')
    .argument('[scenario]', 'take the values from this scenario instead of the defaults')
    .option('--link <id>', 'which of its links (default: the first)');
  const defaults = budgetInputSchema.parse({});
  for (const key of Object.keys(FLAGS) as (keyof BudgetInput)[]) {
    const [help, range] = FLAGS[key];
    command.option(
      `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} <n>`,
      key in defaults ? `${help} (default: ${defaults[key]})` : help,
      // Without its default, so that text which is no number is refused.
      numberParser(budgetInputSchema.shape[key].unwrap() as z.ZodType<number>, range),
    );
  }
  addReport(command).action(run);
}
