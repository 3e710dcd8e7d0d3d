import type { PerLine, Tuning } from './corrections.ts';

/** Half of full scale leaves room for any trial correction. */
export const TONE_AMPLITUDE = 0.5;
/** No simple fraction of a sample rate, so that rounding errors do not gather on the lines. */
export const TONE_OFFSET_HZ = 1.01e6;
/** The receive LO lies this far below the transmit LO. No low-order product then falls on another line. */
export const RECEIVE_OFFSET_HZ = 1.7e6;

/** In `feed-through` a signal generator supplies the tone, and the radio passes it on. */
export type Mode = 'tone' | 'feed-through';
/** A meter looks at the radio's own samples, or at its transmit port. */
export type View = 'samples' | 'output';

/** The radio frequencies at which a meter finds the tone and each line that it can tell apart. */
export interface LinePlan {
  mode: Mode;
  centreHz: number;
  toneHz: number;
  linesHz: PerLine<number>;
}

export const receiveOffsetHz = (mode: Mode, view: View): number =>
  mode === 'tone' && view === 'samples' ? RECEIVE_OFFSET_HZ : 0;

/** In feed-through both sides' lines coincide at the output, and count as the receiver's. */
export function planLines({ txLoHz, rxLoHz }: Tuning, mode: Mode, view: View): LinePlan {
  const centreHz = view === 'samples' ? rxLoHz : txLoHz;
  const toneHz = (mode === 'tone' ? txLoHz : centreHz) + TONE_OFFSET_HZ;
  const transmit = { txDc: txLoHz, txIq: 2 * txLoHz - toneHz };
  const receive = { rxDc: centreHz, rxIq: 2 * centreHz - toneHz };
  const linesHz = mode === 'feed-through' ? receive : { ...transmit, ...(view === 'samples' && receive) };
  return { mode, centreHz, toneHz, linesHz };
}

export interface Spectrum {
  /** From the plan's centre. */
  offsetsHz: number[];
  levelsDbc: number[];
}

/** One look at all the lines of a plan: one capture, one sweep, or one set of typed levels. */
export interface Reading {
  tone: { level: number; unit: 'dBFS' | 'dBm' };
  dbc: PerLine<number>;
  /** The mean noise in a line's reading, where the meter knows it. */
  floorDbc?: number;
  spectrum?: Spectrum;
  /** Why the levels cannot be trusted. */
  problem?: string;
}
