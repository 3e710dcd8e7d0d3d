import { type Line, linesOf, perLine, type PerLine, sideOf } from '../../core/calibration/corrections.ts';
import type { Reading } from '../../core/calibration/line-plan.ts';
import {
  isSettled,
  nextSetting,
  outcomeOf,
  ROUND_READINGS,
  type Trial,
} from '../../core/calibration/null-search.ts';
import type { TableRow } from '../../core/calibration/table.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { Rig } from './rig.ts';

const MAX_ROUNDS = 9;
/** With the first, and the one that checks the result. */
export const MAX_READINGS = MAX_ROUNDS * ROUND_READINGS + 2;

export interface Outcome {
  readings: number;
  before: Reading;
  /** A reading of its own, so that it is not the luckiest of many. */
  after: Reading;
}

export interface Watch {
  signal?: AbortSignal;
  onReading?(reading: Reading, count: number): void;
}

/**
 * Removes all the lines that the meter sees at once, since each hangs on its own correction. The rig is left
 * at the result, or, after a fault or a cancel, as it was.
 */
export async function calibrate(rig: Rig, { signal, onReading }: Watch = {}): Promise<Outcome> {
  const { lines, corrections: start } = rig;
  const trials: Record<Line, Trial[]> = { txDc: [], txIq: [], rxDc: [], rxIq: [] };
  let readings = 0;
  const readAt = async (settingOf: (line: Line) => Trial['at']): Promise<Reading> => {
    signal?.throwIfAborted();
    await rig.set({ ...start, ...perLine(lines, settingOf) });
    const reading = await rig.read();
    if (reading.problem) throw new Error(reading.problem);
    for (const [line, dbc] of linesOf(reading.dbc)) trials[line].push({ at: rig.corrections[line], dbc });
    readings++;
    onReading?.(reading, readings);
    return reading;
  };
  try {
    const before = await readAt((line) => start[line]);
    const { floorDbc } = before;
    const open = new Set(lines);
    for (let round = 0; round < MAX_ROUNDS && open.size > 0; round++) {
      for (let i = 0; i < ROUND_READINGS; i++) await readAt((line) => nextSetting(line, trials[line]));
      for (const line of open) if (isSettled(trials[line], floorDbc)) open.delete(line);
    }
    const after = await readAt((line) => outcomeOf(trials[line], floorDbc).at);
    return { readings, before, after };
  } catch (error) {
    // The first fault is the one to report.
    await rig.set(start).catch(() => undefined);
    throw error;
  }
}

/** The rig's present corrections as rows of a profile. */
export function rowsOf(
  { point, corrections }: Pick<Rig, 'point' | 'corrections'>,
  lines: readonly Line[],
  before: PerLine<number>,
  after: PerLine<number>,
): PerLine<TableRow[]> {
  const measuredAt = new Date().toISOString();
  const tidy = (dbc: number | undefined): number | undefined => dbc && roundTo(dbc, 1);
  return perLine(lines, (line) => [
    {
      ...{ ...sideOf(line, point), ...corrections[line], measuredAt },
      ...{ beforeDbc: tidy(before[line]), afterDbc: tidy(after[line]) },
    },
  ]);
}
