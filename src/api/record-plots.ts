// How a record's figures are shown, the same in the app and in its report.
import type { Axis, Curve, Plot } from './plot.ts';
import type { Series, Statistics } from './records.ts';
import type { Reception } from './run.ts';

export type Against = 'time' | 'distance';

export interface NamedSeries {
  name: string;
  series: Series;
}

const X_AXES: Record<Against, Axis> = {
  time: { label: 'Time', unit: 's' },
  distance: { label: 'Distance between the antennas', unit: 'm' },
};

/** One run is shown with its expected level; several are told apart by colour. */
export function receptionPlots(
  runs: readonly NamedSeries[],
  against: Against,
  limits: Partial<Axis> = {},
): [Plot, Plot] {
  const x = { ...X_AXES[against], ...limits };
  const alone = runs.length === 1;
  const levels: Curve[] = runs.map(({ name, series }) => ({
    ...{ name: alone ? 'RSSI' : name, x: series.x, y: series.rssiDbm },
    ...(alone && { low: series.minRssiDbm, high: series.maxRssiDbm }),
  }));
  if (alone) {
    const { x: at, expectedDbm } = runs[0].series;
    levels.push({ name: 'Expected level', x: at, y: expectedDbm, style: 'dashed', color: 'neutral' });
  }
  const errors = runs.map(({ name, series }, i) => ({
    ...{ name: alone ? 'PER' : name, x: series.x, y: series.perPercent, color: alone ? 1 : i },
  }));
  return [
    { title: `RSSI against ${against}`, x, y: { label: 'RSSI', unit: 'dBm' }, curves: levels },
    { title: `PER against ${against}`, x, y: { label: 'PER', unit: '%', min: 0, max: 100 }, curves: errors },
  ];
}

/** Runs of one scenario often share a name, and a legend must tell them apart. */
export function distinctNames(runs: readonly { name: string }[]): string[] {
  const sharing = (name: string, end?: number): number =>
    runs.slice(0, end).filter((run) => run.name === name).length;
  return runs.map(({ name }, i) => (sharing(name) > 1 ? `${sharing(name, i + 1)}. ${name}` : name));
}

/** By decimals. Making one costs far more than using it. */
const FORMATS: Intl.NumberFormat[] = [];

/** With a true minus sign, and a dash for what is not known. */
export function amount(value: number | null | undefined, decimals: number, unit = ''): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return '–';
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  FORMATS[decimals] ??= new Intl.NumberFormat('en-US', { ...digits, signDisplay: 'negative' });
  const text = FORMATS[decimals].format(value).replace('-', '−');
  return unit ? `${text}\u00a0${unit}` : text;
}

export const percent = (share: number | null | undefined, decimals = 1): string =>
  amount(typeof share === 'number' ? 100 * share : null, decimals, '%');

export const perText = (of: Partial<Reception> | null, decimals = 1): string =>
  of?.lossUnknown ? 'Unknown' : percent(of?.per, decimals);

export const STATISTICS_COLUMNS: [title: string, show: (statistics: Statistics) => string][] = [
  ['Sent', ({ framesSent, lossUnknown }) => (lossUnknown ? 'Unknown' : amount(framesSent, 0))],
  ['Received', ({ framesReceived }) => amount(framesReceived, 0)],
  ['PER', (statistics) => perText(statistics, 2)],
  [
    '95 % interval',
    ({ perInterval: range }) => (range ? `${amount(100 * range[0], 2)} – ${percent(range[1], 2)}` : '–'),
  ],
  ['Mean RSSI', ({ meanRssiDbm }) => amount(meanRssiDbm, 1, 'dBm')],
  [
    'Median',
    ({ medianRssiDbm, framesPerBucket }) => (framesPerBucket > 1 ? '≈ ' : '') + amount(medianRssiDbm, 1),
  ],
  ['Min', ({ minRssiDbm }) => amount(minRssiDbm, 1)],
  ['Max', ({ maxRssiDbm }) => amount(maxRssiDbm, 1)],
  [
    'Longest gap',
    ({ longestGapS, framesPerBucket }) => (framesPerBucket > 1 ? '≈ ' : '') + amount(longestGapS, 2, 's'),
  ],
];
