import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { InputError } from '../../core/input-error.ts';
import { spanOwners } from '../../core/scenario/span.ts';
import { planRun } from '../engine/plan.ts';
import { type LoadedScenario, loadScenario } from '../files/scenarios.ts';
import type { PartOptions, PartResult } from '../soak/soak.ts';
import { numberParser, parseNonEmpty } from './arguments.ts';
import { usableHome } from './home-flag.ts';
import { interruption } from './interrupt.ts';
import { printResult, Progress, table } from './output.ts';

interface Flags {
  only?: PartResult['part'];
  hours: number;
  minutes: number;
  browser?: string;
  out?: string;
}

type Part = Pick<PartOptions, 'loaded' | 'plan' | 'browser'>;

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  const twoDigits = (count: number): string => String(Math.floor(count) % 60).padStart(2, '0');
  return `${Math.floor(whole / 3600)}:${twoDigits(whole / 60)}:${twoDigits(whole)}`;
}

function describe({
  part,
  scenario,
  emulatedS,
  wallS,
  cpuS,
  lateRegions,
  chartIndexMb,
  checks,
}: PartResult): string {
  const facts = [
    `${clock(emulatedS)} ${part} in ${clock(wallS)}, with ${clock(cpuS)} of CPU`,
    ...(part === 'paced' ? [`${lateRegions} regions late`] : []),
    `the charts' index holds ${chartIndexMb.toFixed(1)} MB`,
  ];
  const rows = checks.map(({ name, outcome, found }) => [`  ${name}`, outcome, found]);
  return `${table([[`${scenario} (simulated): ${facts.join('; ')}`]])}\n${table(rows)}\n`;
}

function partOf(loaded: LoadedScenario, durationS: number, key: string): Part {
  const plan = planRun(loaded, { durationS });
  if (plan.scenario.durationS >= durationS - 1e-6) return { loaded, plan };
  const cause = `${spanOwners(loaded.scenario)} end after ${plan.scenario.durationS} s, and the soak lasts ${durationS} s`;
  throw new InputError(cause, { file: loaded.file, key });
}

/** Both are checked before the first begins. */
async function partsOf(scenario: string | undefined, flags: Flags): Promise<Part[]> {
  const given = scenario === undefined ? undefined : await loadScenario(scenario);
  const { longDrive, roundTheBlock } = await import('../soak/scenarios.ts');
  const { findBrowser } = await import('../soak/browser.ts');
  const [unpacedS, pacedS] = [Math.round(3600 * flags.hours), Math.round(60 * flags.minutes)];
  const parts: Part[] = [];
  if (flags.only !== 'paced') parts.push(partOf(given ?? longDrive(unpacedS), unpacedS, '--hours'));
  if (flags.only !== 'unpaced') {
    const browser = findBrowser(flags.browser);
    parts.push({ ...partOf(given ?? roundTheBlock(pacedS), pacedS, '--minutes'), browser });
  }
  return parts;
}

async function soak(scenario: string | undefined, flags: Flags, command: Command): Promise<void> {
  const planned = await partsOf(scenario, flags);
  const { soakPart } = await import('../soak/soak.ts');
  const { startServer } = await import('../server/server.ts');
  const serve: PartOptions['serve'] = (service) => startServer(service, { port: 0 });
  const [signal, progress] = [interruption(), new Progress()];
  const home = flags.out ? usableHome(flags.out) : await mkdtemp(join(tmpdir(), 'fadebench-soak-'));
  const parts: PartResult[] = [];
  try {
    for (const part of planned) {
      progress.warn(part.plan.warnings);
      const onProgress = (emulatedS: number, late: number): void =>
        progress.update(() => {
          const done = `simulated ${clock(emulatedS)} of ${clock(part.plan.scenario.durationS)}`;
          return part.browser ? `paced: ${done}  late ${late}` : `unpaced: ${done}`;
        });
      parts.push(await soakPart({ ...part, home, serve, signal, onProgress }));
    }
  } finally {
    progress.clear();
    if (!flags.out) await rm(home, { recursive: true, force: true });
  }
  const outcomes = parts.flatMap(({ checks }) => checks.map(({ outcome }) => outcome));
  const counts = ['passed', 'failed', 'skipped'].map(
    (wanted) => `${outcomes.filter((outcome) => outcome === wanted).length} ${wanted}`,
  );
  const passed = parts.every((part) => part.passed);
  printResult(command, { passed, simulated: true, parts }, () =>
    [...parts.map(describe), `Checks: ${counts.join(', ')}`].join('\n'),
  );
  if (!passed) process.exitCode = 1;
}

export function addSoak(program: Command): void {
  const hours = numberParser(z.number().min(0.001).max(240), 'from 0.001 to 240');
  const minutes = numberParser(z.number().min(0.1).max(10_080), 'from 0.1 to 10080');
  program
    .command('soak')
    .description('run for a long time, and check memory, counters and phase')
    .argument('[scenario]', 'a scenario that lasts long enough (default: a light one for each part)')
    .addOption(new Option('--only <part>', 'run one part').choices(['unpaced', 'paced']))
    .option('--hours <h>', 'emulated time of the unpaced part', hours, 8)
    .option('--minutes <min>', 'length of the paced part, which a browser watches', minutes, 20)
    .option('--browser <program>', 'Chromium, Chrome or Edge (default: the one installed)', parseNonEmpty)
    .option('--out <dir>', 'keep the records, under runs in this folder', parseNonEmpty)
    .action(soak);
}
