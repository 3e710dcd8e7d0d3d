import { z } from 'zod';
import { scenarioSchema } from '../core/scenario/schema.ts';
import type { Export } from './app.ts';
import { takes } from './define.ts';
import type { Plot } from './plot.ts';
import { scenarioRefSchema } from './scenario-ref.ts';
import { fixed } from './validate.ts';

const radio = scenarioSchema.shape.radio.unwrap().shape;
const emulator = scenarioSchema.shape.emulator.unwrap().shape;

/** The defaults are the reference design. */
export const budgetInputSchema = z.object({
  carrierHz: radio.carrierHz,
  bandwidthHz: radio.bandwidthHz,
  sampleRateHz: radio.sampleRateHz,
  speedKmh: z.number().min(0).max(1e6).default(400).describe("How fast a path's length changes at most."),
  maxDelayNs: z.number().min(0).max(1e5).default(1600),
  accelerationMps2: z.number().min(0).max(1e9).default(20).describe('How fast that speed changes at most.'),
  errorTargetDb: emulator.errorTargetDb,
  regionUs: emulator.regionUs,
  coefficientBits: emulator.coefficientBits,
  paths: z.int().min(1).max(1e6).default(500).describe('Only for the reduction of work.'),
});
export type BudgetInput = z.output<typeof budgetInputSchema>;

export const TERM_NAMES = {
  timeBasis: 'Basis in time',
  frequency: 'Frequency basis or delay filter',
  heldDoppler: 'Held Doppler shift',
  narrowband: 'Held delay',
  interpolation: 'Interpolation',
  total: 'Sum',
};
export type TermsDb = Partial<Record<keyof typeof TERM_NAMES, number>>;

export interface Budget {
  input: BudgetInput;
  meetsTarget: boolean;
  predictedErrorDb: number;
  advice: string[];
  /** The terms of (3.52) for the method as published, and for this emulator. */
  publishedDb: TermsDb;
  emulatorDb: TermsDb;
  /** The basis in time at the worst Doppler shift and a region's first sample, which decides its size. */
  firstSampleDb: number;
  sampleRateHz: number;
  maxDopplerHz: number;
  regionSamples: number;
  taps: number;
  filterTaps: number;
  timeDimensions: number;
  frequencyDimensions: number;
  frequencyBins: number;
  streamBitsPerS: number;
  rateReduction: number;
  workReduction: number;
  plots: Plot[];
}

export function budgetFacts(budget: Budget): [string, string][] {
  const { input } = budget;
  const plain = (value: number): number => Number(value.toPrecision(4));
  return [
    [
      'Target',
      `${fixed(input.errorTargetDb, 1, 'dB')}: ${budget.meetsTarget ? 'met' : 'MISSED'}, at ${fixed(budget.predictedErrorDb, 1, 'dB')}`,
    ],
    [
      'Signal',
      `${plain(input.bandwidthHz / 1e6)} MHz at ${plain(input.carrierHz / 1e9)} GHz, ${plain(budget.sampleRateHz / 1e6)} MS/s`,
    ],
    [
      'Channel',
      `${plain(input.maxDelayNs)} ns, ${plain(input.speedKmh)} km/h (${Math.round(budget.maxDopplerHz)} Hz), ${plain(input.accelerationMps2)} m/s²`,
    ],
    ['Region', `${budget.regionSamples} samples, ${input.regionUs} µs`],
    ['Taps', `${budget.taps}, with a delay filter of ${budget.filterTaps}`],
    [
      'Dimensions in time',
      `${budget.timeDimensions}; ${fixed(budget.firstSampleDb, 1, 'dB')} at the worst sample`,
    ],
    [
      'Dimensions in frequency',
      `${budget.frequencyDimensions} of ${budget.frequencyBins}, in the published method`,
    ],
    ['Stream', fixed(budget.streamBitsPerS / 1e6, 1, 'Mbit/s')],
    ['Reduction of the rate', fixed(budget.rateReduction, 1, 'times')],
    ['Reduction of the work', `${fixed(budget.workReduction, 1, 'times')}, with ${input.paths} paths`],
  ];
}

export const budgetRows = ({ publishedDb, emulatorDb }: Budget): string[][] => [
  ['Error', 'As published', 'This emulator'],
  ...(Object.keys(TERM_NAMES) as (keyof TermsDb)[]).map((term) => {
    return [
      TERM_NAMES[term],
      ...[publishedDb, emulatorDb].map((terms) => fixed(terms[term] ?? null, 1, 'dB')),
    ];
  }),
];

export const budgetCommands = {
  'budget.compute': takes(budgetInputSchema).gives<Budget>(),
  'budget.report': takes(budgetInputSchema).gives<Export>(),
  'budget.ofScenario': takes(z.object({ scenario: scenarioRefSchema })).gives<BudgetInput>(),
};
