/** A complex number in UHD's terms. For an offset, 1 is the converter's full scale. */
export interface Correction {
  re: number;
  im: number;
}

/** Each correction removes one spectral line, which goes by the same name. */
export const LINES = ['txDc', 'txIq', 'rxDc', 'rxIq'] as const;
export type Line = (typeof LINES)[number];
export type PerLine<Value> = Partial<Record<Line, Value>>;

/**
 * The arguments of UHD's set_{tx,rx}_dc_offset and set_{tx,rx}_iq_balance. With a balance a + jb,
 * I' = (1 + a)·I and Q' = Q + b·I. The transmitter balances, then adds its offset;
 * the receiver subtracts its offset, then balances.
 */
export type Corrections = Record<Line, Correction>;

export const LINE_NAMES: Record<Line, string> = {
  txDc: 'transmit LO leakage',
  txIq: 'transmit image',
  rxDc: 'receive LO leakage',
  rxIq: 'receive image',
};

/** A line at or below this counts as removed. */
export const GOAL_DBC = -70;
/** A balance of this size undoes an image of −18 dBc. No working front end needs more. */
export const MAX_CORRECTION = 0.25;

const ZERO = { re: 0, im: 0 };
export const NO_CORRECTIONS: Corrections = { txDc: ZERO, txIq: ZERO, rxDc: ZERO, rxIq: ZERO };

/** The frequencies of the two local oscillators. With an IF, each is the carrier plus the IF. */
export interface Tuning {
  txLoHz: number;
  rxLoHz: number;
}

export interface Gains {
  txGainDb: number;
  rxGainDb: number;
}

/** All that a front end's impairments depend on. */
export type OperatingPoint = Tuning & Gains;

export const isTransmit = (line: Line): boolean => line.startsWith('tx');
export const isOffset = (line: Line): boolean => line.endsWith('Dc');

export const sideOf = (line: Line, at: OperatingPoint): { loHz: number; gainDb: number } =>
  isTransmit(line) ? { loHz: at.txLoHz, gainDb: at.txGainDb } : { loHz: at.rxLoHz, gainDb: at.rxGainDb };

export const linesOf = <Value>(values: PerLine<Value>): [Line, Value][] =>
  LINES.flatMap((line) => (values[line] === undefined ? [] : [[line, values[line]]]));

export const perLine = <Value>(lines: readonly Line[], valueOf: (line: Line) => Value): PerLine<Value> =>
  Object.fromEntries(lines.map((line) => [line, valueOf(line)]));
