import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { LINES, perLine } from '../../core/calibration/corrections.ts';
import { calLineOf, decodeIqCal, isIqCal, MAX_CAL_BYTES } from '../../formats/uhd-cal/iq-cal.ts';
import { readUserFile } from '../files/read.ts';
import type { Facts } from '../importing/facts.ts';
import { PROFILE_FORMAT, profileSchema } from './profile-store.ts';
import { readStored } from './stored-json.ts';

const HEAD_BYTES = 200;

/** A pipe is left unread. */
async function headOf(path: string): Promise<Buffer> {
  if (!(await stat(path)).isFile()) return Buffer.alloc(0);
  const file = await open(path);
  return (await file.read(Buffer.alloc(HEAD_BYTES)).finally(() => file.close())).buffer;
}

/** Undefined unless the file is a profile or one of UHD's tables. */
export async function calibrationFacts(path: string): Promise<({ format: string } & Facts) | undefined> {
  // Whoever reads the file next says why it cannot be read.
  const head = await headOf(path).catch(() => Buffer.alloc(0));
  if (isIqCal(head)) {
    const { serial, unixTimeS, rows } = decodeIqCal(await readUserFile(path, MAX_CAL_BYTES), path);
    const hz = rows.map(({ loHz }) => loHz);
    return {
      ...{ format: 'uhd-cal', serial, line: calLineOf(basename(path)) ?? null, points: rows.length },
      ...{ fromHz: Math.min(...hz), toHz: Math.max(...hz) },
      ...{ measuredAt: new Date(1000 * unixTimeS).toISOString(), warnings: [] },
    };
  }
  const isProfile = head.toString().replaceAll('\0', '').includes(`"${PROFILE_FORMAT}"`);
  const profile = isProfile ? await readStored(path, profileSchema) : undefined;
  if (!profile) return undefined;
  const { serial, name, simulated, revision, savedAt, tables } = profile;
  const points = perLine(LINES, (line) => tables[line].length);
  return { format: 'calibration', serial, name, simulated, revision, savedAt, points, warnings: [] };
}
