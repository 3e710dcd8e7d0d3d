import {
  type Correction,
  LINE_NAMES,
  LINES,
  type OperatingPoint,
  type PerLine,
  sideOf,
} from '../../core/calibration/corrections.ts';
import { distanceHz, lookUp, NEAR_HZ, type TableRow } from '../../core/calibration/table.ts';
import { listOf, quote } from '../../formats/text/wording.ts';
import { profilePath, readProfile, storedSerials } from './profile-store.ts';

export const OLD_AFTER_DAYS = 30;
const NEAR_GAIN_DB = 3;
const DAY_MS = 86_400_000;

/** What a radio is to be started with. It goes into run.json whole, as `calibration`. */
export interface AppliedCalibration {
  /** Null if the device has no profile. */
  profile: { serial: string; file: string; revision: number; savedAt: string } | null;
  /** One that the profile lacks is left as the radio has it. */
  corrections: PerLine<Correction>;
  warnings: string[];
}

export const ageInDays = (rows: readonly TableRow[], nowMs = Date.now()): number =>
  rows.reduce((most, row) => Math.max(most, Math.floor((nowMs - Date.parse(row.measuredAt)) / DAY_MS)), 0);

function doubtsAbout(rows: TableRow[], loHz: number, gainDb: number, nowMs: number): string[] {
  const doubts = [];
  const days = ageInDays(rows, nowMs);
  if (days > OLD_AFTER_DAYS) doubts.push(`is ${days} days old`);
  if (distanceHz(rows, loHz) > NEAR_HZ) {
    doubts.push(`has no point within ${NEAR_HZ / 1e6} MHz of the LO at ${loHz / 1e6} MHz`);
  }
  const gains = rows.map((row) => row.gainDb ?? gainDb);
  if (gainDb < Math.min(...gains) - NEAR_GAIN_DB || gainDb > Math.max(...gains) + NEAR_GAIN_DB) {
    doubts.push(`was measured at a gain of ${gains[0]} dB, not ${gainDb} dB`);
  }
  return doubts;
}

async function whyNone(home: string, serial: string): Promise<string> {
  const others = (await storedSerials(home)).map(quote);
  const stored = others.length > 0 ? ` (those stored are for other devices: ${listOf(others, 4)})` : '';
  return `radio ${quote(serial)} has no calibration profile${stored}, so none is applied`;
}

/** The stored corrections for a device at an operating point. A profile that cannot be read is an InputError. */
export async function calibrationFor(
  home: string,
  serial: string,
  at: OperatingPoint,
  nowMs = Date.now(),
): Promise<AppliedCalibration> {
  const profile = await readProfile(home, serial);
  if (!profile) return { profile: null, corrections: {}, warnings: [await whyNone(home, serial)] };
  const corrections: PerLine<Correction> = {};
  const doubted = new Map<string, string[]>();
  for (const line of LINES) {
    const { loHz, gainDb } = sideOf(line, at);
    const found = lookUp(profile.tables[line], loHz, gainDb);
    if (found) corrections[line] = found.value;
    // UHD has no table for the receiver's offset, and removes it with a notch unless one is set.
    const absent = line === 'rxDc' ? [] : ['has no correction'];
    for (const doubt of found ? doubtsAbout(found.rows, loHz, gainDb, nowMs) : absent) {
      doubted.set(doubt, [...(doubted.get(doubt) ?? []), LINE_NAMES[line]]);
    }
  }
  const warnings = [...doubted].map(([doubt, names]) => {
    const which = names.length < LINES.length ? ` (${listOf(names)})` : '';
    return `the calibration profile of ${quote(serial)} ${doubt}${which}`;
  });
  const { revision, savedAt } = profile;
  return { profile: { serial, file: profilePath(home, serial), revision, savedAt }, corrections, warnings };
}
