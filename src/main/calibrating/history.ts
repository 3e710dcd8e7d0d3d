import type { CalibrationView } from '../../api/calibration.ts';
import {
  type Correction,
  type Corrections,
  type Line,
  LINES,
  linesOf,
  perLine,
  type PerLine,
} from '../../core/calibration/corrections.ts';
import { bestOf, nextSetting, ROUND_READINGS, type Trial } from '../../core/calibration/null-search.ts';

const MAX_STEPS = 400;

export const isSame = (a: Correction, b: Correction): boolean => a.re === b.re && a.im === b.im;
export const areSame = (a: Corrections, b: Corrections): boolean =>
  LINES.every((line) => isSame(a[line], b[line]));

/** The settings that have been read at one frequency. */
export class History {
  readonly before: PerLine<number> = {};
  private best: PerLine<Trial> = {};
  private readonly latest: PerLine<Trial> = {};
  private steps: { corrections: Corrections; dbc: PerLine<number> }[] = [];

  /** A setting that is read again keeps its one step. */
  add(corrections: Corrections, dbc: PerLine<number>): void {
    const last = this.steps.at(-1);
    if (last && areSame(last.corrections, corrections)) last.dbc = dbc;
    else if (this.steps.push({ corrections, dbc }) > MAX_STEPS) this.steps.splice(0, ROUND_READINGS);
    for (const [line, level] of linesOf(dbc)) {
      const trial = (this.latest[line] = { at: corrections[line], dbc: level });
      const best = this.best[line];
      this.before[line] ??= level;
      // The luckiest of many looks at one setting would flatter it.
      this.best[line] = best && !isSame(best.at, trial.at) ? bestOf([best, trial]) : trial;
    }
  }

  /** For another mode, whose readings are not comparable. */
  restart(): void {
    this.steps = [];
    this.best = {};
  }

  /** The level of each line whose present correction was the last to be read. */
  levelsAt(corrections: Corrections): PerLine<number> {
    const current = linesOf(this.latest).filter(([line, { at }]) => isSame(at, corrections[line]));
    return Object.fromEntries(current.map(([line, { dbc }]) => [line, dbc]));
  }

  view(lines: readonly Line[]): Pick<CalibrationView, 'trace' | 'before' | 'best' | 'suggestion'> {
    const { steps, before, best } = this;
    const trialsOf = (line: Line): Trial[] =>
      steps.map(({ corrections, dbc }) => ({ at: corrections[line], dbc: dbc[line] ?? 0 }));
    const suggestion = steps.length > 0 ? perLine(lines, (line) => nextSetting(line, trialsOf(line))) : null;
    return { trace: steps.map(({ dbc }) => dbc), before, best, suggestion };
  }
}
