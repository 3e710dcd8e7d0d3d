// What `calibrate` makes of its readings.
import type { CalibrationSetup, PointResult } from '../../api/calibration.ts';
import {
  type Corrections,
  isOffset,
  LINE_NAMES,
  linesOf,
  NO_CORRECTIONS,
  type PerLine,
} from '../../core/calibration/corrections.ts';
import { asRegisters } from '../../core/front-end/front-end.ts';
import { impairmentsOf, residualsDbc } from '../../core/front-end/impairments.ts';
import { table } from './output.ts';

type Levels = Pick<PointResult, 'before' | 'after'>;

/** The worst of both sides and all frequencies. */
export function worstOf(points: Levels[]): Record<'loLeakageDbc' | 'imageDbc', Record<keyof Levels, number>> {
  const worst = (when: keyof Levels, offsets: boolean): number =>
    Math.max(
      ...points.flatMap((point) =>
        linesOf(point[when]).flatMap(([line, dbc]) => (isOffset(line) === offsets ? [dbc] : [])),
      ),
    );
  return {
    loLeakageDbc: { before: worst('before', true), after: worst('after', true) },
    imageDbc: { before: worst('before', false), after: worst('after', false) },
  };
}

/** Only the virtual radio's impairments are known. They are taken at a run's tuning. */
export function truthOf(
  seed: number,
  setup: CalibrationSetup,
  point: PointResult & { corrections: Corrections },
): Levels {
  const loHz = point.carrierHz + setup.ifHz;
  const impairments = impairmentsOf(seed, { ...setup, txLoHz: loHz, rxLoHz: loHz });
  const left = (corrections: Corrections): PerLine<number> =>
    Object.fromEntries(
      linesOf(residualsDbc(impairments, asRegisters(corrections))).filter(([line]) => line in point.after),
    );
  return { before: left(NO_CORRECTIONS), after: left(point.corrections) };
}

export function levelsTable(points: PointResult[]): string {
  const dbc = (level = NaN): string => `${level.toFixed(1)} dBc`;
  const rows = points.flatMap(({ carrierHz, before, after }) =>
    linesOf(after).map(([line, level]) => [
      `${carrierHz / 1e6} MHz`,
      LINE_NAMES[line],
      dbc(before[line]),
      dbc(level),
    ]),
  );
  return table([['Carrier', 'Line', 'Before', 'After'], ...rows]);
}
