import type { FeedView } from '../../api/feeds.ts';
import { amount } from '../../api/record-plots.ts';
import type { StripFigure } from '../components/FigureStrip.vue';

/** One frame of a 60 Hz simulator. */
const DELAY_TARGET_MS = 16.6;
const NOTABLE_SPEED_ERROR = 0.02;

export const FEED_STATES = {
  waiting: ['Waiting for the simulator', 'info'],
  live: ['Receiving', 'good'],
  paused: ['Simulator paused', 'warning'],
  silent: ['Silent', 'error'],
} as const;

export function feedFigures(view: FeedView | null): StripFigure[] {
  const { health, delayMs } = view ?? {};
  const timing = health?.state === 'live' ? health : undefined;
  const warnIf = (condition: boolean): 'warning' | undefined => (condition ? 'warning' : undefined);
  return [
    {
      name: 'Rate',
      value: amount(timing?.rateHz ?? null, 1, 'Hz'),
      hint: 'Frames a second, over the last two seconds',
    },
    {
      name: 'Jitter',
      value: amount(timing?.jitterMs ?? null, 1, 'ms'),
      hint: 'RMS of the arrivals about a steady clock',
    },
    {
      name: 'Newest pose',
      value: amount(health?.ageMs ?? null, 0, 'ms'),
      hint: 'The time since it arrived',
      tone: warnIf(Boolean(health?.frames && !timing)),
    },
    { name: 'Simulator time', value: amount(health?.simulatorS ?? null, 1, 's') },
    {
      name: 'Simulator speed',
      value: amount(timing?.speed ?? null, 2, '×'),
      hint: 'Against real time. Doppler shifts scale with it',
      tone: warnIf(Math.abs((timing?.speed ?? 1) - 1) > NOTABLE_SPEED_ERROR),
    },
    {
      name: 'Pose to channel',
      value: amount(delayMs?.median ?? null, 1, 'ms'),
      hint: 'During a run: the median, from the arrival of a pose until the radio plays it',
      tone: warnIf((delayMs?.median ?? 0) > DELAY_TARGET_MS),
    },
    {
      name: 'Pose to channel, 99 %',
      value: amount(delayMs?.p99 ?? null, 1, 'ms'),
      hint: `At worst ${amount(delayMs?.max ?? null, 1, 'ms')}`,
    },
  ];
}
