// How a comparison and a fit are shown, the same in the app, in the report and in a terminal.
import type { ComparisonFigures, DriveFacts, Figure, FitFigures } from './compare.ts';
import { amount, percent } from './record-plots.ts';

/** Lab less field on the map: each colour holds up to its bound. */
export const DIFFERENCE_CLASSES = [
  { belowDb: -6, color: '#2166ac', title: 'below −6 dB' },
  { belowDb: -2, color: '#67a9cf', title: '−6 to −2' },
  { belowDb: 2, color: '#1b9e77', title: 'within 2' },
  { belowDb: 6, color: '#ef8a62', title: '2 to 6' },
  { belowDb: Infinity, color: '#d6273b', title: 'above 6 dB' },
  { belowDb: NaN, color: '#9aa3ad', title: 'no pair' },
];

export const differenceColor = (differenceDb: number | null): string =>
  (DIFFERENCE_CLASSES.find(({ belowDb }) => (differenceDb ?? NaN) < belowDb) ?? DIFFERENCE_CLASSES[5]).color;

const points = (share: number | null): string => amount(share === null ? null : 100 * share, 1, 'points');

export const driveText = ({ source, sender, frames, lost, simulated }: DriveFacts): string =>
  `${source}${sender && ` (${sender})`}${simulated ? ', simulated' : ''}: ${amount(frames, 0)} frames, ` +
  (lost === null ? 'loss unknown' : `${amount(lost, 0)} lost`);

export const comparisonFigures = (figures: ComparisonFigures): Figure[] => [
  ['RSSI bias', amount(figures.biasDb, 2, 'dB'), 'Lab less field; each metre counts alike'],
  ['RSSI RMS difference', amount(figures.rmsDb, 2, 'dB'), 'Of the local means, bias included'],
  ['PER bias', points(figures.perBias), 'Lab less field, in percentage points'],
  ['PER RMS difference', points(figures.perRms), 'In percentage points'],
  ['Paired', percent(figures.paired / figures.positions), "Of the lab's positions"],
  ['Median pair distance', amount(figures.medianPairM, 2, 'm'), 'To the nearest field position'],
];

/** Rows of a title, before and after. */
export function fitRows(fit: FitFigures): string[][] {
  const sides = [
    { ...fit.previous, ...fit.heldOut.before },
    { ...fit, ...fit.heldOut.after },
  ];
  return [
    ['Path-loss exponent', ...sides.map(({ exponent }) => amount(exponent, 2))],
    ['Offset at 1 m', ...sides.map(({ offsetDb }) => amount(offsetDb, 1, 'dB'))],
    ['Shadowing', ...sides.map(({ shadowingDb }) => amount(shadowingDb, 1, 'dB'))],
    ['Held-out RSSI bias', ...sides.map(({ biasDb }) => amount(biasDb, 2, 'dB'))],
    ['Held-out RSSI RMS', ...sides.map(({ rmsDb }) => amount(rmsDb, 2, 'dB'))],
    ['Held-out PER RMS', ...sides.map(({ perRms }) => points(perRms))],
  ];
}

export const fitFigures = (fit: FitFigures): Figure[] => [
  ["Exponent's 95 % interval", fit.exponentInterval?.map((end) => amount(end, 2)).join(' to ') ?? '–'],
  ['Exponent without lost frames', amount(fit.receivedOnlyExponent, 2)],
  ['Spread with fast fading', amount(fit.spreadDb, 1, 'dB')],
  ["Field receiver's sensitivity", amount(fit.sensitivityDbm, 1, 'dBm')],
  ['Loss at any level', percent(fit.otherLoss)],
  ['Frames fitted, held out', `${amount(fit.fittedFrames, 0)}; ${amount(fit.heldOutFrames, 0)}`],
];
