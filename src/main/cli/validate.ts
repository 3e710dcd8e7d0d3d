import { type Command, Option } from 'commander';
import {
  checkRows,
  type Fault,
  FAULTS,
  placementsSchema,
  SIMULATED_RADIO,
  statisticRows,
  USUAL_PLACEMENTS,
  validationFacts,
} from '../../api/validate.ts';
import { loadScenario } from '../files/scenarios.ts';
import { writeFileAtomically } from '../files/write.ts';
import { cabledEndpoint } from '../validating/radio-choice.ts';
import { numberParser } from './arguments.ts';
import { printResult, table } from './output.ts';
import {
  addReport,
  addSelection,
  radioOption,
  type SelectionFlags,
  selectionOf,
  watched,
} from './selection-flags.ts';

interface Flags extends SelectionFlags {
  radio: string;
  report?: string;
  placements?: number;
  fault?: Fault;
}

async function run(scenario: string, flags: Flags, command: Command): Promise<void> {
  const { validate } = await import('../validating/validate.ts');
  const { placements, fault, report } = flags;
  const request = { ...selectionOf(flags), placements, fault, radio: cabledEndpoint(flags.radio, '--radio') };
  const loaded = await loadScenario(scenario);
  const result = await watched('validated', flags, [report], (watcher) => validate(loaded, request, watcher));
  printResult(command, { ...result, figures: undefined }, () =>
    [
      ...[validationFacts(result), statisticRows(result), checkRows(result)].map(table),
      `${result.passed ? 'Passed' : 'FAILED'}.${result.simulated ? ` Simulated: ${SIMULATED_RADIO}` : ''}`,
    ].join('\n\n'),
  );
  if (report)
    await writeFileAtomically(report, (await import('../validating/reports.ts')).validationReport(result));
  if (!result.passed) process.exitCode = 1;
}

export function addValidate(program: Command): void {
  const command = program
    .command('validate')
    .description(
      'sound a channel through the radio and compare it with the intended one; exits with 1 if it fails',
    );
  addReport(addSelection(command))
    .addOption(radioOption())
    .addOption(
      new Option(
        '--placements [n]',
        "add the spreads' 99 % band over other scatterer placements to the report",
      )
        .preset(String(USUAL_PLACEMENTS))
        .argParser(numberParser(placementsSchema, 'a whole number from 10 to 1000')),
    )
    .addOption(
      new Option('--fault <kind>', 'put a fault in, to see the check fail').choices(Object.keys(FAULTS)),
    )
    .action(run);
}
