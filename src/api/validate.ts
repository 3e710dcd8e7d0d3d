import { z } from 'zod';
import { durationSchema, seedSchema } from '../core/scenario/schema.ts';
import { FAULTS, type Fault } from '../core/sounding/faults.ts';
import { type Export, type FileHandle, fileIdSchema } from './app.ts';
import { takes } from './define.ts';
import type { Heatmap } from './heatmap.ts';
import type { Plot } from './plot.ts';
import { scenarioRefSchema } from './scenario-ref.ts';

export { FAULTS, type Fault };
export const USUAL_PLACEMENTS = 100;
export const EXPORT_FORMATS = ['mat', 'npz', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** Which part of a scenario is worked on. */
export const selectionSchema = z.object({
  link: z.string().max(200).optional(),
  seed: seedSchema.optional(),
  durationS: durationSchema.optional(),
});
export type Selection = z.output<typeof selectionSchema>;

/** The bench's own is the one that is set up under Devices. */
export const whichRadioSchema = z.enum(['virtual', 'bench']).default('virtual');
export type WhichRadio = z.output<typeof whichRadioSchema>;

export const placementsSchema = z.int().min(10).max(1000);
export const validateOptionsSchema = selectionSchema.extend({
  placements: placementsSchema.optional(),
  fault: z.enum(Object.keys(FAULTS) as Fault[]).optional(),
});
export type ValidateOptions = z.output<typeof validateOptionsSchema>;

export const intervalMsSchema = z.number().min(0.001).max(1e6);
export const exportOptionsSchema = selectionSchema.extend({
  format: z.enum(EXPORT_FORMATS),
  intervalMs: intervalMsSchema.optional(),
});
export type ExportOptions = z.output<typeof exportOptionsSchema>;

export const convertOptionsSchema = z.object({
  carrierHz: z.number().min(1e7).max(3e11).optional(),
  gainDb: z.number().min(-250).max(60).optional(),
});
export type ConvertOptions = z.output<typeof convertOptionsSchema>;

export interface Check {
  name: string;
  errorDb: number;
  limitDb: number;
  passed: boolean;
}

/** Over the whole time. The spreads are without the estimator's own width; K is the stretches' median. */
export interface ChannelStatistics {
  meanGainDb: number | null;
  rmsDelaySpreadNs: number | null;
  rmsDopplerSpreadHz: number | null;
  kFactorDb: number | null;
}

export interface ValidationSummary {
  name: string;
  link: string;
  seed: number;
  radio: string;
  simulated: boolean;
  fault: Fault | null;
  passed: boolean;
  checks: Check[];
  pdpErrorDb: number;
  dsdErrorDb: number;
  nmseDb: number;
  worstNmseDb: number;
  durationS: number;
  errorTargetDb: number;
  /** Measured, and what the design alone accounts for. */
  systemDelayNs: number;
  designDelayNs: number;
  timeOffsetSamples: number;
  gainErrorDb: number;
  emulator: { taps: number; dimensions: number; regionUs: number; coefficientBits: number };
  sounder: { tones: number; periodUs: number; snapshotUs: number; stretchMs: number; stretches: number };
  intended: ChannelStatistics;
  measured: ChannelStatistics;
  warnings: string[];
}

export interface Validation extends ValidationSummary {
  /** Each row of maps is intended, measured and their difference. */
  figures: { rows: { title: string; maps: Heatmap[] }[]; plots: Plot[] };
}

export const SIMULATED_RADIO =
  'the samples went through a sample port, with no converters and no analogue noise.';

export const fixed = (value: number | null, decimals: number, unit: string): string =>
  value === null
    ? '–'
    : `${value
        .toFixed(decimals)
        .replace(/^-(?=[0.]*$)/, '')
        .replace('-', '−')} ${unit}`;

/** The same words in the terminal, the report and the app. */
export function validationFacts(result: ValidationSummary): [string, string][] {
  const { emulator, sounder, fault } = result;
  return [
    [
      'Scenario',
      `${result.name}; link ${result.link}, seed ${result.seed}, ${fixed(result.durationS, 3, 's')}`,
    ],
    ['Radio', `${result.radio}${result.simulated ? ' (simulated)' : ''}`],
    ...(fault ? [['Fault put in', FAULTS[fault]] satisfies [string, string]] : []),
    [
      'Emulator',
      `${emulator.taps} taps, ${emulator.dimensions} basis functions, regions of ${fixed(emulator.regionUs, 0, 'µs')}, ${emulator.coefficientBits} bits, target ${fixed(result.errorTargetDb, 0, 'dB')}`,
    ],
    [
      'Sounder',
      `${sounder.tones} tones, period ${fixed(sounder.periodUs, 1, 'µs')}, a snapshot every ${fixed(sounder.snapshotUs, 1, 'µs')}, ${sounder.stretches} × ${fixed(sounder.stretchMs, 1, 'ms')}`,
    ],
    [
      'System delay',
      `${fixed(result.systemDelayNs, 2, 'ns')}, of which ${fixed(result.designDelayNs, 2, 'ns')} by design`,
    ],
    ['Gain error', fixed(result.gainErrorDb, 3, 'dB')],
  ];
}

export const checkRows = ({ checks }: ValidationSummary): string[][] => [
  ['Check', 'Error', 'Limit', 'Result'],
  ...checks.map(({ name, errorDb, limitDb, passed }) => {
    return [name, fixed(errorDb, 1, 'dB'), fixed(limitDb, 1, 'dB'), passed ? 'pass' : 'FAIL'];
  }),
];

export function statisticRows({ intended, measured }: ValidationSummary): string[][] {
  const row = (name: string, key: keyof ChannelStatistics, unit: string): string[] => {
    return [name, fixed(intended[key], 1, unit), fixed(measured[key], 1, unit)];
  };
  return [
    ['Statistic', 'Intended', 'Measured'],
    row('Mean gain', 'meanGainDb', 'dB'),
    row('RMS delay spread', 'rmsDelaySpreadNs', 'ns'),
    row('RMS Doppler spread', 'rmsDopplerSpreadHz', 'Hz'),
    row('K-factor', 'kFactorDb', 'dB'),
  ];
}

/** A result that the bench still holds, so that its report can be made. */
export type Kept<Result> = Result & { id: string };

const scenario = scenarioRefSchema;
export const validateCommands = {
  'validate.run': takes(validateOptionsSchema.extend({ scenario, radio: whichRadioSchema })).gives<
    Kept<Validation>
  >(),
  'validate.report': takes(z.object({ id: z.uuid() })).gives<Export>(),
  'channel.export': takes(exportOptionsSchema.extend({ scenario })).gives<Export>(),
  'channel.convert': takes(convertOptionsSchema.extend({ id: fileIdSchema })).gives<{
    scenario: FileHandle;
    warnings: string[];
  }>(),
};
