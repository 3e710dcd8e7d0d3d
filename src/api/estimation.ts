// The Estimation screen's commands, and how it shows a study's result.
import { z } from 'zod';
import type { Export } from './app.ts';
import { takes } from './define.ts';
import { type Figure, STUDY_NAMES, type StudyCurve, type StudyResult } from './estimate.ts';
import type { Plot } from './plot.ts';
import { amount } from './record-plots.ts';
import { scenarioRefSchema } from './scenario-ref.ts';

export const estimationCommands = {
  /** `scenario` is used by the study of that name, in place of the option. */
  'estimate.run': takes(
    z.object({
      study: z.enum(STUDY_NAMES),
      options: z.record(z.string(), z.unknown()).default({}),
      scenario: scenarioRefSchema.optional(),
    }),
  ).gives<StudyResult>(),
  /** The last result of that study, as CSV. */
  'estimate.export': takes(z.object({ study: z.enum(STUDY_NAMES) })).gives<Export>(),
};

/** Each value is held until the next. */
const stairs = ({ points }: StudyCurve): StudyCurve['points'] =>
  points.flatMap((point, i) => (i === 0 ? [point] : [{ ...points[i - 1], x: point.x }, point]));

/** A logarithmic axis has no 0: such a value is left out, and such an interval ends at the axis. */
export function studyPlots({ plots }: StudyResult): Plot[] {
  return plots.map(({ title, x, y, curves }) => {
    const all = curves.flatMap(({ points }) => points.flatMap(({ value, high }) => [value ?? 0, high ?? 0]));
    const least = all.reduce((low, value) => (value > 0 ? Math.min(low, value) : low), 1);
    const floor = y.scale === 'log' ? 10 ** Math.floor(Math.log10(least)) : undefined;
    const bounded = (value: number | undefined): number | null =>
      value === undefined ? null : Math.max(value, floor ?? value);
    return {
      title,
      x: { label: x.label, unit: x.unit, log: x.scale === 'log' },
      y: { label: y.label, unit: y.unit, log: floor !== undefined, min: floor },
      curves: curves.map((curve) => {
        const points = curve.style === 'steps' ? stairs(curve) : curve.points;
        const isShort = curve.style === undefined && points.length <= 12;
        return {
          name: curve.name,
          style:
            curve.style === 'reference'
              ? 'dashed'
              : curve.style === 'points'
                ? 'points'
                : isShort
                  ? 'line-points'
                  : 'line',
          x: points.map((point) => point.x),
          y: points.map(({ value }) => (floor !== undefined && value === 0 ? null : value)),
          ...(points.some(({ low }) => low !== undefined) && {
            low: points.map(({ low }) => bounded(low)),
            high: points.map(({ high }) => bounded(high)),
          }),
        };
      }),
    };
  });
}

export function figureRows(figures: readonly Figure[]): string[][] {
  const shown = (value: number, unit: string): string =>
    amount(value, unit === 'dB' ? 2 : Number.isInteger(value) ? 0 : 3, unit);
  const rows = figures.map(({ label, value, low, high, unit }) => [
    label,
    value === null ? 'none' : shown(value, unit),
    low === undefined || high === undefined ? '' : `${shown(low, unit)} to ${shown(high, unit)}`,
  ]);
  return [['Figure', 'Value', '95 % interval'], ...rows];
}
