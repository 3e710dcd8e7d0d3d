import { type Command, Option } from 'commander';
import {
  AXES,
  sensitivityFacts,
  type SensitivityOptions,
  sensitivityOptionsSchema,
  sensitivityRows,
} from '../../api/sensitivity.ts';
import { loadScenario } from '../files/scenarios.ts';
import { writeFileAtomically } from '../files/write.ts';
import { cabledEndpoint } from '../validating/radio-choice.ts';
import { numberParser, parseNonEmpty } from './arguments.ts';
import { printResult, table } from './output.ts';
import {
  addReport,
  addSelection,
  radioOption,
  type SelectionFlags,
  selectionOf,
  watched,
} from './selection-flags.ts';

interface Flags extends SelectionFlags, Pick<SensitivityOptions, 'against' | 'from' | 'to'> {
  step?: number;
  frames?: number;
  rate?: number;
  bytes?: number;
  radio: string;
  report?: string;
  csv?: string;
}

async function run(scenario: string, flags: Flags, command: Command): Promise<void> {
  const { measureSensitivity } = await import('../validating/sensitivity.ts');
  const { report, csv } = flags;
  const options = {
    ...flags,
    ...selectionOf(flags),
    stepDb: flags.step,
    rateMbps: flags.rate,
    frameBytes: flags.bytes,
  };
  const request = {
    ...sensitivityOptionsSchema.parse(options),
    radio: cabledEndpoint(flags.radio, '--radio'),
  };
  const loaded = await loadScenario(scenario);
  const result = await watched('measured', flags, [report, csv], (watcher) =>
    measureSensitivity(loaded, request, watcher),
  );
  printResult(command, result, () =>
    [sensitivityRows(result), sensitivityFacts(result)].map(table).join('\n\n'),
  );
  if (!report && !csv) return;
  const { sensitivityCsv, sensitivityReport } = await import('../validating/reports.ts');
  if (report) await writeFileAtomically(report, sensitivityReport(result));
  if (csv) await writeFileAtomically(csv, sensitivityCsv(result));
}

export function addSensitivity(program: Command): void {
  const { from, stepDb, frames, rateMbps, frameBytes } = sensitivityOptionsSchema.shape;
  const decibels = numberParser(from.unwrap(), 'from -150 to 150');
  const usual = (end: 'from' | 'to'): string => `(default: ${AXES.level[end]} dBm, or ${AXES.snr[end]} dB)`;
  const command = program
    .command('sensitivity')
    .description('measure the packet error rate against the input level or the SNR');
  addReport(addSelection(command))
    .addOption(new Option('--against <axis>', 'what is swept').choices(Object.keys(AXES)).default('level'))
    .option('--from <n>', `the lowest level or SNR ${usual('from')}`, decibels)
    .option('--to <n>', `the highest ${usual('to')}`, decibels)
    .option(
      '--step <db>',
      `between levels (default: ${stepDb.parse(undefined)})`,
      numberParser(stepDb.unwrap(), 'from 0.1 to 50'),
    )
    .option(
      '--frames <n>',
      `at each level (default: ${frames.parse(undefined)})`,
      numberParser(frames.unwrap(), 'a whole number from 10 to 100000'),
    )
    .option(
      '--rate <mbps>',
      "replace the modem's data rate",
      numberParser(rateMbps.unwrap(), 'one of 3, 4.5, 6, 9, 12, 18, 24 and 27'),
    )
    .option(
      '--bytes <n>',
      "replace the modem's frame length",
      numberParser(frameBytes.unwrap(), 'a whole number from 40 to 4095'),
    )
    .option('--csv <file>', 'write the points as a table', parseNonEmpty)
    .addOption(radioOption())
    .action(run);
}
