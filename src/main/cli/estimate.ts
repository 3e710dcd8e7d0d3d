import { type Command, InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import {
  type Figure,
  STUDY_NAMES,
  type StudyName,
  type StudyPlot,
  type StudyResult,
  studySchemas,
} from '../../api/estimate.ts';
import { axisTitle } from '../../api/plot-option.ts';
import { InputError } from '../../core/input-error.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import { studyCsv } from '../estimating/csv.ts';
import { MAX_THREADS, runStudy } from '../estimating/run-study.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import { numberParser, SCENARIO_HELP } from './arguments.ts';
import { interruption } from './interrupt.ts';
import { percent, printable, printResult, Progress, table } from './output.ts';

type Field = z.core.JSONSchema.JSONSchema;

interface Flags {
  out?: string;
  force?: boolean;
  threads?: number;
}

/** A longer table is thinned out. */
const MAX_ROWS = 25;

function allowed(field: Field): string {
  if (field.type === 'array')
    return `up to ${field.maxItems} values with commas between them, each ${allowed(field.items as Field)}`;
  if (field.enum) return `one of ${field.enum.join(', ')}`;
  if (field.type === 'string') return `at most ${field.maxLength} characters`;
  const limit = field.maximum === Number.MAX_SAFE_INTEGER ? '' : ` to ${field.maximum}`;
  return `a ${field.type === 'integer' ? 'whole ' : ''}number from ${field.minimum}${limit}`;
}

function valueOf(text: string, field: Field): unknown {
  if (field.type === 'array') return text.split(',').map(parseDecimal);
  return field.type === 'string' ? text : parseDecimal(text);
}

/** The flag for a key of a study's schema: `snrDb` is `--snr-db`. */
function optionFor(key: string, schema: z.ZodType): Option {
  const field = z.toJSONSchema(schema);
  const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const placeholder = field.type === 'array' ? 'list' : field.type === 'string' ? 'name' : 'n';
  const option = new Option(`--${flag} <${placeholder}>`, `${field.description} Takes ${allowed(field)}.`);
  if (field.default !== undefined) option.default(field.default, String(field.default));
  return option.argParser((text) => {
    const result = schema.safeParse(valueOf(text, field));
    if (!result.success) throw new InvalidArgumentError(`It must be ${allowed(field)}.`);
    return result.data;
  });
}

const shown = (value: number | null | undefined, unit: string): string => {
  if (typeof value !== 'number') return '–';
  return unit === 'dB' ? value.toFixed(2) : String(Number(value.toPrecision(unit === 's' ? 6 : 4)));
};

const figureRow = ({ label, value, low, high, unit }: Figure): string[] => [
  label,
  value === null ? 'none' : `${shown(value, unit)} ${unit}`,
  low === undefined ? '' : `${shown(low, unit)} to ${shown(high, unit)}`,
];

function plotTable({ title, x, y, curves }: StudyPlot): string {
  const all = [...new Set(curves.flatMap(({ points }) => points.map((point) => point.x)))].sort(
    (a, b) => a - b,
  );
  const step = Math.ceil(all.length / MAX_ROWS);
  const lone = curves.flatMap(({ points }) => (points.length === 1 ? [points[0].x] : []));
  const rows = all
    .filter((at, row) => row % step === 0 || lone.includes(at))
    .map((at) => [
      shown(at, x.unit),
      ...curves.map(({ points }) => shown(points.find((point) => point.x === at)?.value, y.unit)),
    ]);
  const note = step > 1 ? `; ${rows.length} of ${all.length} rows, --out writes all` : '';
  return `${printable(title)}${y.unit ? ` (${y.unit})` : ''}${note}\n${table([[axisTitle(x), ...curves.map(({ name }) => name)], ...rows])}`;
}

const report = ({ figures, plots }: StudyResult): string =>
  [
    ...plots.map(plotTable),
    table([['Simulated result', 'Value', '95 % interval'], ...figures.map(figureRow)]),
  ].join('\n\n');

async function estimate(name: StudyName, command: Command): Promise<void> {
  const { out, force = false, threads, ...options } = command.opts<Flags>();
  if (out === '') throw new InputError('the name is empty', { key: '--out' });
  if (out !== undefined) checkOutputPath(out, force);
  const progress = new Progress();
  const result = await runStudy(
    name,
    name === 'scenario' ? { ...options, scenario: command.args[0] } : options,
    {
      threads,
      signal: interruption(),
      onProgress: ({ framesDone, frames }) =>
        progress.update(() => `simulated ${framesDone} of ${frames} frames, ${percent(framesDone / frames)}`),
    },
  ).finally(() => progress.clear());
  progress.warn(result.warnings);
  const headline = Object.fromEntries(result.figures.map(({ key, value }) => [key, value]));
  // Printed first, so that a file that cannot be written does not cost the result.
  printResult(command, { ...headline, ...result }, () => report(result));
  if (out !== undefined) await writeFileAtomically(out, studyCsv(result), { overwrite: force });
}

export function addEstimate(program: Command): void {
  const parent = program
    .command('estimate')
    .description('study adaptive iterative channel estimation on the LTE downlink');
  for (const name of STUDY_NAMES) {
    const { description = '', shape } = studySchemas[name];
    const command = parent.command(name).description(description);
    for (const [key, schema] of Object.entries(shape)) {
      if (key === 'scenario') command.argument('<scenario>', SCENARIO_HELP);
      else command.addOption(optionFor(key, schema));
    }
    command
      .option('--out <file>', 'Write the options, the figures and every curve as CSV.')
      .option('--force', 'Replace that file if it exists.')
      .option(
        '--threads <n>',
        'Worker threads; the result is the same. Default: one for each core, up to 8.',
        numberParser(z.int().min(1).max(MAX_THREADS), `a whole number from 1 to ${MAX_THREADS}`),
      )
      .action(() => estimate(name, command));
  }
}
