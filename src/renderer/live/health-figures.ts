import { amount, percent, perText } from '../../api/record-plots.ts';
import type { Snapshot, Statistics } from '../../api/records.ts';
import type { Health, RunSummary, StreamCounts } from '../../api/run.ts';
import type { StripFigure } from '../components/FigureStrip.vue';

/** Beyond these a figure is marked. */
const LIMITS = { load: 0.8, leadShare: 0.25, droppedShare: 0.01 };

export const receptionFigures = (recent: Statistics | null, snapshot: Snapshot | null): StripFigure[] => [
  {
    name: 'RSSI',
    value: amount(recent?.meanRssiDbm, 1, 'dBm'),
    hint: 'Mean of the frames received in the last second',
  },
  { name: 'PER', value: perText(recent), hint: 'Of the frames sent in the last second' },
  { name: 'Distance', value: amount(snapshot?.distanceM, 1, 'm'), hint: 'Between the antennas' },
];

const streamFigures = ({ lateRegions, lostRegions }: Partial<StreamCounts>): StripFigure[] => [
  {
    ...{ name: 'Late regions', value: amount(lateRegions, 0), tone: lateRegions ? 'warning' : undefined },
    hint: 'Coefficient frames that reached the radio after their time. The virtual radio waits for them',
  },
  {
    ...{ name: 'Lost regions', value: amount(lostRegions, 0), tone: lostRegions ? 'error' : undefined },
    hint: 'Regions that the radio played without their coefficient frame',
  },
];

const droppedFigure = (name: string, share: number | undefined): StripFigure => ({
  name,
  value: share === 0 ? 'None' : share && share < 1e-4 ? `< ${percent(1e-4, 2)}` : percent(share, 2),
  hint: 'The power of the paths outside the delay and Doppler windows, or left out as too weak',
  tone: (share ?? 0) >= LIMITS.droppedShare ? 'warning' : undefined,
});

export function liveFigures(
  health: Health | null,
  leadTargetMs: number | null,
  running: boolean,
): StripFigure[] {
  const { load, leadMs } = running && health ? health : { load: null, leadMs: null };
  const isShort = leadMs !== null && leadMs < LIMITS.leadShare * (leadTargetMs ?? 0);
  return [
    { name: 'Active paths', value: amount(health?.activePaths, 0) },
    {
      ...{ name: 'CPU headroom', value: percent(load === null ? null : 1 - load, 0) },
      hint: 'The share of real time that the threads for the paths have to spare',
      tone: (load ?? 0) > LIMITS.load ? 'warning' : undefined,
    },
    {
      ...{
        name: 'Stream lead',
        value: Math.abs(leadMs ?? 0) < 1000 ? amount(leadMs, 0, 'ms') : amount((leadMs ?? 0) / 1000, 1, 's'),
        tone: isShort ? 'warning' : undefined,
      },
      hint: 'How far the newest coefficient frame is ahead of the radio',
    },
    ...streamFigures(health ?? {}),
    droppedFigure('Dropped power', health?.droppedPowerShare),
  ];
}

/** For a run that is over: its totals. */
export const recordedFigures = (summary: Partial<RunSummary>, snapshot: Snapshot | null): StripFigure[] => [
  { name: 'Active paths', value: amount(snapshot?.activePaths, 0) },
  { name: 'PER, whole run', value: perText(summary) },
  {
    name: 'Send delay, 99 %',
    value: amount(summary.sendDelayMs?.p99, 1, 'ms'),
    hint: 'How long after its turn a coefficient frame left',
  },
  ...streamFigures(summary),
  droppedFigure('Dropped, worst', summary.maxDroppedPowerShare),
];
