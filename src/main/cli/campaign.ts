import { resolve } from 'node:path';
import type { Command } from 'commander';
import { z } from 'zod';
import type { Campaign } from '../campaigns/campaign.ts';
import type { CaseResult } from '../campaigns/cases.ts';
import { packagePath } from '../files/package-root.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import { commandLine } from '../system/shell.ts';
import { numberParser, parseNonEmpty } from './arguments.ts';
import { interruption } from './interrupt.ts';
import { printResult, Progress, table } from './output.ts';

interface Flags {
  out: string;
  case?: number;
  junit?: string;
}

async function load(file: string, flags: Flags): Promise<Campaign> {
  if (flags.junit !== undefined) checkOutputPath(flags.junit, true);
  const campaign = await (await import('../campaigns/campaign.ts')).Campaign.load(file);
  if (flags.case === undefined) campaign.check();
  new Progress().warn(campaign.warnings);
  return campaign;
}

async function list(file: string, flags: Flags, command: Command): Promise<void> {
  const { name, cases } = await load(file, flags);
  const program = [process.execPath, packagePath('bin', 'fadebench.js')];
  const words = [...program, 'campaign', 'run', resolve(file), '--out', resolve(flags.out), '--case'];
  const listed = cases.map((one) => {
    const argv = [...words, String(one.number)];
    return { ...one, command: commandLine(argv), argv };
  });
  printResult(command, { name, cases: listed }, () => listed.map((one) => one.command).join('\n'));
}

async function conclude(
  campaign: Campaign,
  cases: CaseResult[],
  flags: Flags,
  command: Command,
): Promise<void> {
  if (flags.junit !== undefined) {
    const { campaignJunit } = await import('../campaigns/junit.ts');
    await writeFileAtomically(flags.junit, campaignJunit(campaign, cases));
  }
  const [passed, failed, errors] = ['passed', 'failed', 'error'].map(
    (wanted) => cases.filter(({ outcome }) => outcome === wanted).length,
  );
  const simulated = cases.some((one) => one.simulated);
  const { name } = campaign;
  printResult(command, { name, passed, failed, errors, simulated, cases }, () =>
    [
      table(cases.map((one) => [String(one.number), one.outcome, one.name, one.message])),
      table([
        [
          `${name}${simulated ? ' (simulated)' : ''}: ${passed} passed, ${failed} failed, ${errors} not judged`,
        ],
      ]),
    ].join('\n'),
  );
  if (passed < cases.length) process.exitCode = 1;
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  const campaign = await load(file, flags);
  const { runCase } = await import('../campaigns/cases.ts');
  const cases = flags.case === undefined ? campaign.cases : [campaign.caseNumbered(flags.case)];
  const [signal, progress] = [interruption(), new Progress()];
  const results: CaseResult[] = [];
  for (const one of cases) {
    if (cases.length > 1) progress.update(() => `case ${one.number} of ${cases.length}: ${one.name}`);
    results.push(await runCase(campaign, one, flags.out, signal));
  }
  progress.clear();
  await conclude(campaign, results, flags, command);
}

async function report(file: string, flags: Flags, command: Command): Promise<void> {
  const campaign = await load(file, flags);
  const { judgeCase } = await import('../campaigns/cases.ts');
  const results: CaseResult[] = [];
  for (const one of campaign.cases) results.push(await judgeCase(campaign, one, flags.out));
  await conclude(campaign, results, flags, command);
}

export function addCampaign(program: Command): void {
  const group = program
    .command('campaign')
    .description('repeat a scenario over seeds and parameters, against pass limits');
  const step = (name: string, description: string): Command =>
    group
      .command(name)
      .description(description)
      .argument('<campaign>', 'a campaign file')
      .requiredOption('--out <dir>', "the folder for the cases' records", parseNonEmpty);
  const junit = ['--junit <file>', 'write the results as JUnit XML', parseNonEmpty] as const;
  step('run', 'run the cases that have no finished record, and judge them')
    .option('--case <n>', 'only this case, from 1', numberParser(z.int().min(1), 'a whole number from 1'))
    .option(...junit)
    .action(run);
  step('list', 'print one independent command for each case, as for GNU parallel').action(list);
  step('report', 'judge the records without running anything')
    .option(...junit)
    .action(report);
}
