import { createInterface } from 'node:readline';
import { LINE_NAMES, linesOf } from '../../core/calibration/corrections.ts';
import type { LinePlan } from '../../core/calibration/line-plan.ts';
import { parseDecimal } from '../../formats/text/number.ts';
import type { TypedLevels } from '../meters/typed-meter.ts';

/** Asks on the terminal for each level of a plan. */
export function terminalDesk(signal: AbortSignal): {
  ask(plan: LinePlan): Promise<TypedLevels>;
  close(): void;
} {
  const terminal = createInterface({ input: process.stdin, signal });
  const answers = terminal[Symbol.asyncIterator]();
  const levelAt = async (name: string, hz: number): Promise<number> => {
    for (;;) {
      process.stderr.write(`Level of the ${name} at ${hz / 1e6} MHz, in dBm: `);
      const { done, value } = await answers.next();
      if (done) throw new Error('the input ended before the calibration');
      const level = parseDecimal(
        value
          .replace('−', '-')
          .replace(',', '.')
          .replace(/dbm\s*$/i, ''),
      );
      if (level !== undefined) return level;
    }
  };
  return {
    close: () => terminal.close(),
    async ask({ toneHz, linesHz }) {
      const levels: TypedLevels = { tone: await levelAt('tone', toneHz) };
      for (const [line, hz] of linesOf(linesHz)) {
        do levels[line] = await levelAt(LINE_NAMES[line], hz);
        while (levels[line] > levels.tone);
      }
      return levels;
    },
  };
}
