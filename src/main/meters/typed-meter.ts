import { type Line, LINE_NAMES, linesOf, type PerLine } from '../../core/calibration/corrections.ts';
import type { LinePlan, Reading } from '../../core/calibration/line-plan.ts';
import { InputError } from '../../core/input-error.ts';
import type { PowerMeter } from './power-meter.ts';

export type TypedLevels = PerLine<number> & { tone: number };

/** An instrument on the desk, whose levels in dBm the engineer types. */
export class TypedMeter implements PowerMeter {
  readonly name = 'typed levels';
  readonly view = 'output';

  constructor(private readonly ask: (plan: LinePlan) => Promise<TypedLevels>) {}

  async read(plan: LinePlan): Promise<Reading> {
    const levels = await this.ask(plan);
    const dbcOf = (line: Line): number => {
      const level = levels[line];
      if (level === undefined) throw new InputError(`the level of the ${LINE_NAMES[line]} is missing`);
      if (level <= levels.tone) return level - levels.tone;
      throw new InputError(`the ${LINE_NAMES[line]} is above the tone; is a minus sign missing?`);
    };
    const dbc = Object.fromEntries(linesOf(plan.linesHz).map(([line]) => [line, dbcOf(line)]));
    return { tone: { level: levels.tone, unit: 'dBm' }, dbc };
  }

  async close(): Promise<void> {}
}
