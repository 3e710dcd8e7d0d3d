// Profiles to and from UHD's own calibration files.
import { basename } from 'node:path';
import { isTransmit, LINE_NAMES } from '../../core/calibration/corrections.ts';
import { lookUp, type TableRow } from '../../core/calibration/table.ts';
import { InputError } from '../../core/input-error.ts';
import { quote } from '../../formats/text/wording.ts';
import {
  calFileName,
  type CalLine,
  calLineOf,
  type CalRow,
  decodeIqCal,
  encodeIqCal,
  MAX_CAL_BYTES,
} from '../../formats/uhd-cal/iq-cal.ts';
import { readUserFile } from '../files/read.ts';
import { safeFileName } from '../system/names.ts';
import { type Profile, readProfile, saveRows } from './profile-store.ts';

export interface UhdTable {
  serial: string;
  line: CalLine;
  rows: TableRow[];
}

export async function readUhdTable(file: string): Promise<UhdTable> {
  const { serial, unixTimeS, rows } = decodeIqCal(await readUserFile(file, MAX_CAL_BYTES), file);
  const line = calLineOf(basename(file));
  if (!line) {
    const reason = "only the file's name tells what it corrects; begin it with tx_dc, tx_iq or rx_iq";
    throw new InputError(reason, { file });
  }
  const measuredAt = new Date(1000 * unixTimeS).toISOString();
  return { serial, line, rows: rows.map(({ loHz, re, im }) => ({ loHz, gainDb: null, re, im, measuredAt })) };
}

/** It goes to the profile of the serial that the file names. */
export async function importUhdTable(home: string, { serial, line, rows }: UhdTable): Promise<void> {
  const { name = 'USRP', simulated = false } = (await readProfile(home, serial)) ?? {};
  await saveRows(home, { serial, name, simulated }, { [line]: rows });
}

export async function requireProfile(home: string, serial: string): Promise<Profile> {
  const profile = await readProfile(home, serial);
  if (!profile) throw new InputError(`there is no profile for ${quote(serial)} in ${home}`);
  return profile;
}

/** UHD's tables know no gain, so they are taken at the gain that was calibrated last. */
export function uhdFileOf({ serial, tables }: Profile, line: CalLine): { name: string; bytes: Uint8Array } {
  const table = tables[line];
  if (table.length === 0) throw new InputError(`the profile has no correction of the ${LINE_NAMES[line]}`);
  const byAge = [...table].sort((a, b) => Date.parse(b.measuredAt) - Date.parse(a.measuredAt));
  const gainDb = byAge.find((row) => row.gainDb !== null)?.gainDb ?? 0;
  const rows = [...new Set(table.map(({ loHz }) => loHz))].flatMap((loHz): CalRow[] => {
    const found = lookUp(table, loHz, gainDb);
    if (!found) return [];
    const [{ afterDbc = 0, beforeDbc = afterDbc }] = found.rows;
    return [{ loHz, ...found.value, suppressionDb: -afterDbc, improvementDb: beforeDbc - afterDbc }];
  });
  const name = `${isTransmit(line) ? 'TX' : 'RX'} correction by Fadebench`;
  const unixTimeS = Date.parse(byAge[0].measuredAt) / 1000;
  return {
    name: safeFileName(calFileName(line, serial)),
    bytes: encodeIqCal({ name, serial, unixTimeS, rows }),
  };
}
