import { MAX_SWEEP_POINTS, type PointResult, type Sweep } from '../../api/calibration.ts';
import { type Corrections, NO_CORRECTIONS } from '../../core/calibration/corrections.ts';
import type { Mode } from '../../core/calibration/line-plan.ts';
import { InputError } from '../../core/input-error.ts';
import { calibrate, type Outcome, rowsOf, type Watch } from './automatic.ts';
import type { Equipment } from './equipment.ts';
import { saveRows } from './profile-store.ts';
import { calibrationFor } from './profiles.ts';
import type { Rig } from './rig.ts';

/** Both ends are included. */
export function carriersOf({ fromHz, toHz, stepHz }: Sweep): number[] {
  if (toHz < fromHz) throw new InputError('the sweep ends below its start');
  const steps = Math.ceil((toHz - fromHz) / stepHz - 1e-9);
  if (steps >= MAX_SWEEP_POINTS) {
    throw new InputError(`the sweep has ${steps + 1} frequencies; the limit is ${MAX_SWEEP_POINTS}`);
  }
  return Array.from({ length: steps + 1 }, (_, i) => Math.min(fromHz + i * stepHz, toHz));
}

export const resultOf = (carrierHz: number, { readings, before, after }: Outcome): PointResult => ({
  ...{ carrierHz, readings },
  ...{ before: before.dbc, after: after.dbc },
});

export interface SweepOptions extends Watch {
  home: string;
  mode: Mode;
  save: boolean;
  onTuned?(rig: Rig, index: number): void;
}

/**
 * Calibrates each carrier from no correction, and saves it at once, so that a cancel keeps what is done.
 * The lines that the meter cannot see keep their stored corrections.
 */
export async function sweep(
  equipment: Equipment,
  carriersHz: readonly number[],
  { home, mode, save, onTuned, ...watch }: SweepOptions,
): Promise<(PointResult & { corrections: Corrections })[]> {
  const { identity } = equipment.target;
  const results = [];
  for (const [index, carrierHz] of carriersHz.entries()) {
    const rig = await equipment.tune(mode, carrierHz);
    const { corrections: stored } = await calibrationFor(home, identity.serial, rig.point);
    const start = { ...NO_CORRECTIONS, ...stored };
    for (const line of rig.lines) start[line] = NO_CORRECTIONS[line];
    await rig.start(start);
    onTuned?.(rig, index);
    const result = resultOf(carrierHz, await calibrate(rig, watch));
    if (save) await saveRows(home, identity, rowsOf(rig, rig.lines, result.before, result.after));
    results.push({ ...result, corrections: rig.corrections });
  }
  return results;
}
