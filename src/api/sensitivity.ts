import { z } from 'zod';
import { linkSchema } from '../core/scenario/link-schema.ts';
import type { Export } from './app.ts';
import { takes } from './define.ts';
import type { Plot } from './plot.ts';
import { scenarioRefSchema } from './scenario-ref.ts';
import { fixed, type Kept, selectionSchema, whichRadioSchema } from './validate.ts';

export const SENSITIVITY_PER = 0.1;
export const AXES = {
  level: { label: 'Mean input level', unit: 'dBm', from: -98, to: -70 },
  snr: { label: 'Mean SNR', unit: 'dB', from: -2, to: 26 },
};

const modem = linkSchema.shape.modem.unwrap().shape;
const decibels = z.number().min(-150).max(150);

export const sensitivityOptionsSchema = selectionSchema.extend({
  against: z.enum(['level', 'snr']).default('level'),
  from: decibels.optional(),
  to: decibels.optional(),
  stepDb: z.number().min(0.1).max(50).default(2),
  frames: z.int().min(10).max(100_000).default(300),
  rateMbps: modem.rateMbps.unwrap().optional(),
  frameBytes: modem.frameBytes.unwrap().optional(),
});
export type SensitivityOptions = z.output<typeof sensitivityOptionsSchema>;

export interface SensitivityPoint {
  levelDbm: number;
  snrDb: number;
  lost: number;
  per: number;
  /** Wilson's 95 % interval. */
  perLow: number;
  perHigh: number;
}

/** Where the PER, and each edge of its interval, falls through 10 % for good. Null outside the sweep. */
export interface Crossing {
  value: number | null;
  low: number | null;
  high: number | null;
}

export interface Sensitivity {
  name: string;
  link: string;
  seed: number;
  radio: string;
  simulated: boolean;
  against: keyof typeof AXES;
  rateMbps: number;
  frameBytes: number;
  receiver: string;
  noiseFigureDb: number;
  frames: number;
  points: SensitivityPoint[];
  sensitivityDbm: Crossing;
  sensitivitySnrDb: Crossing;
  warnings: string[];
}

/** An end of the interval is null where it lies beyond the sweep. */
function between(low: number | null, high: number | null, unit: string): string {
  if (low === null) return high === null ? 'wider than the sweep' : `at most ${fixed(high, 1, unit)}`;
  return high === null
    ? `at least ${fixed(low, 1, unit)}`
    : `${fixed(low, 1, unit)} to ${fixed(high, 1, unit)}`;
}

const told = ({ value, low, high }: Crossing, unit: string): string =>
  value === null ? 'not within the sweep' : `${fixed(value, 1, unit)} (95 %: ${between(low, high, unit)})`;

export const sensitivityFacts = (result: Sensitivity): [string, string][] => [
  ['Level at 10 % PER', told(result.sensitivityDbm, 'dBm')],
  ['SNR at 10 % PER', told(result.sensitivitySnrDb, 'dB')],
  ['Scenario', `${result.name}; link ${result.link}, seed ${result.seed}`],
  ['Frames', `${result.frames} a level, ${result.frameBytes} bytes at ${result.rateMbps} Mbit/s`],
  ['Receiver', `software, ${result.receiver}, noise figure ${result.noiseFigureDb} dB`],
  ['Radio', `${result.radio}${result.simulated ? ' (simulated)' : ''}`],
];

export const sensitivityRows = ({ points }: Sensitivity): string[][] => [
  ['Level', 'SNR', 'Lost', 'PER', '95 % interval'],
  ...points.map(({ levelDbm, snrDb, lost, per, perLow, perHigh }) => [
    ...[fixed(levelDbm, 1, 'dBm'), fixed(snrDb, 1, 'dB'), String(lost), fixed(100 * per, 1, '%')],
    `${(100 * perLow).toFixed(1)} to ${fixed(100 * perHigh, 1, '%')}`,
  ]),
];

export function sensitivityPlot({ points, against, frames, name }: Sensitivity): Plot {
  const x = points.map((point) => (against === 'level' ? point.levelDbm : point.snrDb));
  const least = 10 ** Math.floor(Math.log10(100 / frames));
  const ends = [x[0], x[x.length - 1]];
  const { label, unit } = AXES[against];
  return {
    title: 'Packet error rate',
    x: { label, unit },
    y: { label: 'PER', unit: '%', log: true, min: least, max: 100 },
    curves: [
      {
        ...{ name, x, style: 'line-points' },
        y: points.map(({ per }) => 100 * per || null),
        low: points.map(({ perLow }) => Math.max(least, 100 * perLow)),
        high: points.map(({ perHigh }) => 100 * perHigh),
      },
      { name: '10 %', x: ends, y: ends.map(() => 100 * SENSITIVITY_PER), style: 'dashed', color: 'neutral' },
    ],
  };
}

export const sensitivityCommands = {
  'sensitivity.run': takes(
    sensitivityOptionsSchema.extend({ scenario: scenarioRefSchema, radio: whichRadioSchema }),
  ).gives<Kept<Sensitivity>>(),
  'sensitivity.export': takes(z.object({ id: z.uuid(), format: z.enum(['html', 'csv']) })).gives<Export>(),
};
