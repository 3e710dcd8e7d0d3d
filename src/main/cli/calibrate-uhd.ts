// `calibrate --import-uhd` and `--export-uhd`.
import { join } from 'node:path';
import type { Command } from 'commander';
import { LINE_NAMES } from '../../core/calibration/corrections.ts';
import { countOf } from '../../formats/text/wording.ts';
import { CAL_LINES } from '../../formats/uhd-cal/iq-cal.ts';
import { importUhdTable, readUhdTable, requireProfile, uhdFileOf } from '../calibrating/uhd-files.ts';
import { checkOutputPath, writeFileAtomically } from '../files/write.ts';
import { printResult, table } from './output.ts';

export async function exportUhd(
  home: string,
  serial: string,
  folder: string,
  overwrite: boolean,
): Promise<string[]> {
  const profile = await requireProfile(home, serial);
  const files = CAL_LINES.filter((line) => profile.tables[line].length > 0).map((line) =>
    uhdFileOf(profile, line),
  );
  for (const { name } of files) checkOutputPath(join(folder, name), overwrite);
  for (const { name, bytes } of files) await writeFileAtomically(join(folder, name), bytes, { overwrite });
  return files.map(({ name }) => join(folder, name));
}

export async function importUhd(home: string, files: string[], command: Command): Promise<void> {
  const tables = [];
  for (const file of files) tables.push(await readUhdTable(file));
  for (const one of tables) await importUhdTable(home, one);
  const imported = tables.map(({ serial, line, rows }) => ({ serial, line, rows: rows.length }));
  printResult(command, { imported }, () =>
    table(imported.map(({ serial, line, rows }) => [serial, LINE_NAMES[line], countOf(rows, 'point')])),
  );
}
