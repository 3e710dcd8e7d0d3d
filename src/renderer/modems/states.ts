import type { ModemState, ModemStatus } from '../../api/modems.ts';
import { amount, percent } from '../../api/record-plots.ts';
import type { StripFigure } from '../components/FigureStrip.vue';

export const STATE_BADGES: Record<ModemState, { text: string; tone: string }> = {
  off: { text: 'Off', tone: '' },
  listening: { text: 'Connected', tone: 'good' },
  outage: { text: 'Outage', tone: 'error' },
  waiting: { text: 'Waiting', tone: 'warning' },
};

export const intervalText = (range: [number, number] | null | undefined): string =>
  range ? `${amount(100 * range[0], 1)} – ${percent(range[1])}` : '–';

/** Of the sender under test. */
export function modemFigures(status: ModemStatus | null, windowFrames: number): StripFigure[] {
  const sender =
    status && (status.followed !== null || status.senders[0]?.frames === 0)
      ? status.senders.at(0)
      : undefined;
  const faults = (name: string, count: number | undefined, hint: string): StripFigure => ({
    name,
    hint,
    value: amount(count, 0),
    tone: count ? 'warning' : undefined,
  });
  return [
    {
      name: `PER, last ${sender?.window?.frames ?? windowFrames}`,
      value: sender?.lossUnknown ? 'Unknown' : percent(sender?.window?.per),
      hint: 'Of the last frames sent, outages left out',
    },
    {
      name: '95 % interval',
      value: intervalText(sender?.window?.interval),
      hint: 'It takes losses as independent',
    },
    { name: 'Mean RSSI', value: amount(sender?.meanRssiDbm, 1, 'dBm') },
    {
      name: 'Frames a second',
      value: amount(status?.framesPerSecond, 1),
      hint: 'Sent; measured where it can be',
    },
    { name: 'Longest gap', value: amount(sender?.maxGapS, 2, 's'), hint: 'Between frames that arrived' },
    faults(
      'Outages',
      status?.outages,
      'Times when the modem could not be heard. They are not counted as loss',
    ),
    faults('Failed checksums', status?.failedChecksums, 'They enter no mean'),
    faults('Bytes not decoded', status?.skippedBytes, 'Boot messages, noise and records cut short'),
  ];
}
