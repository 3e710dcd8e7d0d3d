import type { Line } from '../../api/calibration.ts';

/** Each line's name, and its place in the palette. */
export const LINE_STYLES: Record<Line, { name: string; color: number }> = {
  txDc: { name: 'TX LO', color: 1 },
  txIq: { name: 'TX image', color: 2 },
  rxDc: { name: 'RX LO', color: 3 },
  rxIq: { name: 'RX image', color: 4 },
};

export const signed = (value: number | undefined, decimals = 1): string =>
  value === undefined ? '–' : value.toFixed(decimals).replace('-', '−');

export const megahertz = (hz: number): string => `${Number((hz / 1e6).toFixed(3))} MHz`;
