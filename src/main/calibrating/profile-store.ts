// One JSON file for each device, in the home folder.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type Line, linesOf, type PerLine } from '../../core/calibration/corrections.ts';
import { mergeRows, type TableRow } from '../../core/calibration/table.ts';
import { InputError } from '../../core/input-error.ts';
import { quote } from '../../formats/text/wording.ts';
import { kindOfPath } from '../files/read.ts';
import { writeJsonFile } from '../files/write.ts';
import { oneAtATime } from '../one-at-a-time.ts';
import { move } from '../system/move.ts';
import { isDeviceName } from '../system/names.ts';
import { readStored, STORED_VERSION } from './stored-json.ts';
import type { RadioIdentity } from './target.ts';

export const PROFILE_FORMAT = 'fadebench-calibration';
const MAX_ROWS = 20_000;

const part = z.number().min(-1).max(1);
const tableSchema = z
  .array(
    z.object({
      loHz: z.number().positive(),
      gainDb: z.number().nullable(),
      re: part,
      im: part,
      measuredAt: z.iso.datetime({ offset: true }),
      beforeDbc: z.number().optional(),
      afterDbc: z.number().optional(),
    }),
  )
  .max(MAX_ROWS);

export const profileSchema = z.looseObject({
  format: z.literal(PROFILE_FORMAT),
  version: z.literal(STORED_VERSION),
  serial: z.string(),
  name: z.string(),
  simulated: z.boolean(),
  /** Counts the saves, so that a run record can name the very state that it used. */
  revision: z.int().positive(),
  savedAt: z.iso.datetime({ offset: true }),
  tables: z.object({ txDc: tableSchema, txIq: tableSchema, rxDc: tableSchema, rxIq: tableSchema }),
});
export type Profile = z.output<typeof profileSchema>;

const folderOf = (home: string): string => join(home, 'calibration');

export function profilePath(home: string, serial: string): string {
  const name = encodeURIComponent(serial).replaceAll('*', '%2A');
  const escaped = isDeviceName(name) ? `%${name.charCodeAt(0).toString(16)}${name.slice(1)}` : name;
  return join(folderOf(home), `${escaped}.json`);
}

/** Undefined if the device has none. */
export async function readProfile(home: string, serial: string): Promise<Profile | undefined> {
  const file = profilePath(home, serial);
  const profile = await readStored(file, profileSchema);
  if (!profile || profile.serial === serial) return profile;
  throw new InputError(`this is the profile of another device, ${quote(profile.serial)}`, { file });
}

export async function storedSerials(home: string): Promise<string[]> {
  if (kindOfPath(folderOf(home)) !== 'folder') return [];
  const names = (await readdir(folderOf(home))).filter((name) => name.endsWith('.json')).sort();
  return names.flatMap((name) => {
    try {
      return [decodeURIComponent(name.slice(0, -'.json'.length))];
    } catch {
      return [];
    }
  });
}

const inTurn = oneAtATime();

/** Adds rows to a device's profile. One that cannot be read is never overwritten. */
export function saveRows(home: string, device: RadioIdentity, rows: PerLine<TableRow[]>): Promise<Profile> {
  return inTurn(async () => {
    const file = profilePath(home, device.serial);
    const old = await readProfile(home, device.serial);
    const tables: Record<Line, TableRow[]> = { txDc: [], txIq: [], rxDc: [], rxIq: [], ...old?.tables };
    for (const [line, added] of linesOf(rows)) tables[line] = mergeRows(tables[line], added);
    if (Object.values(tables).some(({ length }) => length > MAX_ROWS)) {
      throw new InputError(`a profile holds at most ${MAX_ROWS} points of each correction`, { file });
    }
    const profile = profileSchema.parse({
      ...old,
      ...{ format: PROFILE_FORMAT, version: STORED_VERSION, ...device },
      ...{ revision: (old?.revision ?? 0) + 1, savedAt: new Date().toISOString(), tables },
    });
    await writeJsonFile(file, profile);
    return profile;
  });
}

/** The file is kept under another name, since older run records name it. */
export async function retireProfile(home: string, serial: string): Promise<void> {
  const file = profilePath(home, serial);
  if (kindOfPath(file) === 'file') await move(file, `${file}.${Date.now()}.removed`);
}
