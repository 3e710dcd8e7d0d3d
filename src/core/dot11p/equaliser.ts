import type { Header } from './fields.ts';
import { DATA_COLUMNS, DATA_SUBCARRIERS, ROW_LENGTH, SUBCARRIERS, USED_SUBCARRIERS } from './ofdm.ts';
import { PilotTracker } from './pilot-tracker.ts';
import { MAX_SYMBOLS, type ReceivedGrid } from './received-grid.ts';
import { energy } from './samples.ts';

/**
 * The 48 data subcarriers of each symbol, SIGNAL first. The equalised point is `matched / weight`;
 * the division is never made, so a subcarrier in a null is harmless. P is the mean of |H|².
 */
export class EqualisedSymbols {
  /** Y·H* / P, as I,Q. */
  readonly matched = new Float32Array(2 * MAX_SYMBOLS * DATA_SUBCARRIERS);
  /** |H|² / P */
  readonly weights = new Float32Array(MAX_SYMBOLS * DATA_SUBCARRIERS);
}

export interface Equaliser {
  /** Called with SIGNAL alone, and again with the whole frame and its header if SIGNAL was valid. */
  equalise(grid: ReceivedGrid, output: EqualisedSymbols, header?: Header): void;
}

/** The conventional receiver: the training's channel estimate for the whole frame, turned with the pilots. */
export class PreambleEqualiser implements Equaliser {
  private readonly tracker = new PilotTracker();

  equalise(grid: ReceivedGrid, { matched, weights }: EqualisedSymbols): void {
    const { tracker } = this;
    const { symbols, channel } = grid;
    const scale = USED_SUBCARRIERS / energy(channel, 0, USED_SUBCARRIERS);
    tracker.track(grid);
    for (let symbol = 0, out = 0; symbol < grid.symbolCount; symbol++) {
      const slope = tracker.slope(symbol);
      const stepCos = Math.cos(slope);
      const stepSin = Math.sin(slope);
      let k = SUBCARRIERS[0];
      let cos = scale * Math.cos(tracker.phases[symbol] + k * slope);
      let sin = scale * Math.sin(tracker.phases[symbol] + k * slope);
      for (let i = 0; i < DATA_SUBCARRIERS; i++, out++) {
        const column = DATA_COLUMNS[i];
        for (; k < SUBCARRIERS[column]; k++) {
          const nextCos = cos * stepCos - sin * stepSin;
          sin = cos * stepSin + sin * stepCos;
          cos = nextCos;
        }
        const channelRe = channel[2 * column];
        const channelIm = channel[2 * column + 1];
        const at = symbol * ROW_LENGTH + 2 * column;
        const re = symbols[at] * channelRe + symbols[at + 1] * channelIm;
        const im = symbols[at + 1] * channelRe - symbols[at] * channelIm;
        matched[2 * out] = re * cos + im * sin;
        matched[2 * out + 1] = im * cos - re * sin;
        weights[out] = scale * (channelRe * channelRe + channelIm * channelIm);
      }
    }
  }
}
