import type { Command } from 'commander';
import type { Section } from '../../../bench/sections.ts';
import { InputError } from '../../core/input-error.ts';
import { listOf, quote } from '../../formats/text/wording.ts';
import { printResult, Progress, table } from './output.ts';

async function bench(asked: string[], _: object, command: Command): Promise<void> {
  const { SECTIONS, describeMachine } = await import('../../../bench/sections.ts');
  const known = Object.keys(SECTIONS);
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`there is no benchmark ${quote(unknown)}; there are ${listOf(known)}`);

  const progress = new Progress();
  const machine = describeMachine();
  const results: Record<string, unknown> = { machine };
  const rows = [['Figure', 'Measured', 'Target']];
  for (const [name, section] of Object.entries<Section>(SECTIONS)) {
    if (asked.length > 0 ? !asked.includes(name) : section.onRequest) continue;
    progress.say(`measuring ${name}…`);
    const { values, figures } = await section.measure();
    results[name] = values;
    rows.push(
      ...figures.map(({ what, value, target = '', met }) => [
        what,
        value,
        met === false ? `${target}: missed` : target,
      ]),
    );
  }
  printResult(command, results, () => `${machine}\n\n${table(rows)}`);
}

export function addBench(program: Command): void {
  program
    .command('bench')
    .description('measure speed and memory on this machine, beside their baselines')
    .argument('[benchmarks...]', 'which ones (default: all but the slow ones)')
    .action(bench);
}
