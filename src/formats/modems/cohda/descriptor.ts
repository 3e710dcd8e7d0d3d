import { type ModemFrame, newFrame, setAntennas } from '../../../core/analysis/reception/frame.ts';

/** Cohda's codes are those of the SIGNAL field, not the indices 0 to 7. */
const RATES_MBPS: Partial<Record<number, number>> = {
  11: 3,
  15: 4.5,
  10: 6,
  14: 9,
  9: 12,
  13: 18,
  8: 24,
  12: 27,
};

export const rateOfCode = (code: number): number => RATES_MBPS[code] ?? NaN;

/** What both binary formats share: two powers and two noises in half dBm from byte 4, and the TSF at 16. */
export function readDescriptor(view: DataView, at: number, rateCode: number): ModemFrame {
  const frame = newFrame();
  const dbm = (offset: number): number => view.getInt16(at + offset, true) / 2;
  setAntennas(frame, [dbm(4), dbm(6)], [dbm(8), dbm(10)]);
  frame.rateMbps = rateOfCode(rateCode);
  frame.timeS = Number(view.getBigUint64(at + 16, true)) / 1e6;
  return frame;
}
