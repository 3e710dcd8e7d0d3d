import { extname } from 'node:path';
import type { Command } from 'commander';
import {
  type ConvertOptions,
  convertOptionsSchema,
  EXPORT_FORMATS,
  intervalMsSchema,
} from '../../api/validate.ts';
import { InputError } from '../../core/input-error.ts';
import { countOf } from '../../formats/text/wording.ts';
import { loadScenario } from '../files/scenarios.ts';
import { writeFileAtomically } from '../files/write.ts';
import { numberParser, parseNonEmpty } from './arguments.ts';
import { printable, printResult } from './output.ts';
import { addSelection, type SelectionFlags, selectionOf, watched } from './selection-flags.ts';

type Flags = SelectionFlags & ConvertOptions & { out: string; intervalMs?: number };

async function exportScenario(scenario: string, flags: Flags, command: Command): Promise<void> {
  const { out, intervalMs, force = false } = flags;
  const format = EXPORT_FORMATS.find((name) => `.${name}` === extname(out).toLowerCase());
  if (!format) throw new InputError('the name must end in .mat, .npz or .csv', { file: out, key: '--out' });
  const { exportChannel } = await import('../exporting/export.ts');
  const loaded = await loadScenario(scenario);
  const options = { ...selectionOf(flags), format, intervalMs };
  const { bytes, ...result } = await watched('exported', flags, [out], (watcher) =>
    exportChannel(loaded, options, watcher),
  );
  await writeFileAtomically(out, bytes, { overwrite: force });
  printResult(command, { out, format, ...result }, () =>
    printable(
      `${out}: ${countOf(result.snapshots, 'snapshot')}, with ${countOf(result.paths, 'path')} in all`,
    ),
  );
}

async function convert(file: string, flags: Flags, command: Command): Promise<void> {
  const { out, force = false } = flags;
  const { convertFile } = await import('../exporting/convert.ts');
  const { text, ...result } = await watched('converted', flags, [out], () => convertFile(file, flags));
  await writeFileAtomically(out, text, { overwrite: force });
  const { taps, paths = 0, snapshots = 0 } = result;
  printResult(command, { out, ...result }, () =>
    printable(
      `${out}: ${taps ? countOf(taps, 'tap') : `${countOf(paths, 'path')} over ${countOf(snapshots, 'snapshot')}`}`,
    ),
  );
}

export function addExport(program: Command): void {
  addSelection(program.command('export'))
    .description("write a channel's paths and impulse responses for MATLAB or NumPy")
    .requiredOption('--out <file>', 'a .mat or .npz file, or a .csv path list', parseNonEmpty)
    .option(
      '--interval-ms <n>',
      'between snapshots (default: 10)',
      numberParser(intervalMsSchema, 'from 0.001 to 1e6'),
    )
    .option('--force', 'replace the file if it exists')
    .action(exportScenario);
}

export function addConvert(program: Command): void {
  const { carrierHz, gainDb } = convertOptionsSchema.shape;
  program
    .command('convert')
    .description("make a scenario from a table of taps, or from another tool's path list")
    .argument('<file>', 'a CSV file')
    .requiredOption('--out <scenario>', 'the file to write', parseNonEmpty)
    .option(
      '--carrier-hz <n>',
      'the carrier (default: 5.9e9)',
      numberParser(carrierHz.unwrap(), 'from 1e7 to 3e11'),
    )
    .option(
      '--gain-db <n>',
      "a table's mean gain (default: -90), or added to a list's",
      numberParser(gainDb.unwrap(), 'from -250 to 60'),
    )
    .option('--force', 'replace the file if it exists')
    .action(convert);
}
