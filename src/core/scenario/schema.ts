import { z } from 'zod';
import { linkSchema } from './link-schema.ts';
import { sceneSchema, timeSchema } from './scene-schema.ts';

export const SCENARIO_VERSION = 1;
export const seedSchema = z.int().min(0).max(Number.MAX_SAFE_INTEGER);
export const durationSchema = z.number().min(0.001).max(1e6);

const radio = z.strictObject({
  carrierHz: z.number().min(1e7).max(3e11).default(5.9e9),
  bandwidthHz: z.number().min(1e5).max(2e8).default(10e6).describe('The band over which the channel holds.'),
  sampleRateHz: z.number().min(2e5).max(4e8).optional().describe('Default: twice the bandwidth.'),
  noiseFigureDb: z.number().min(0).max(100).default(9),
});

export const strongestPathsSchema = z.int().min(1).max(1e6);

const emulator = z.strictObject({
  regionUs: z.number().min(32).max(4096).default(256).describe('Time between coefficient frames.'),
  errorTargetDb: z.number().min(-90).max(-20).default(-60),
  maxDelayNs: z.number().min(0).max(1e5).optional().describe('Delay window. Default: from the channel.'),
  maxDopplerHz: z.number().min(0).max(1e6).optional().describe('Doppler window. Default: from the channel.'),
  filter: z.enum(['flat', 'hann']).default('flat').describe('Response over the band; hann droops.'),
  coefficientBits: z.literal([16, 32]).default(32),
  leadMs: z.number().min(1).max(1000).default(150).describe('How far ahead of the clock frames are sent.'),
  strongestPaths: strongestPathsSchema
    .optional()
    .describe('Keep only this many paths of a link. Default: all.'),
});

/** The shape of a scenario. `checkScenario` holds the rules that span several keys. */
export const scenarioSchema = z.strictObject({
  version: z.literal(SCENARIO_VERSION),
  name: z.string().max(200).optional(),
  description: z.string().max(10_000).optional(),
  seed: seedSchema.default(1),
  startS: timeSchema.optional().describe("Default: when all the links' vehicles exist, or 0."),
  durationS: durationSchema.optional().describe("Default: while all the links' vehicles exist, or 10."),
  radio: radio.prefault({}),
  emulator: emulator.prefault({}),
  scene: sceneSchema.prefault({}),
  links: z.array(linkSchema).min(1).max(16),
});

export type Scenario = z.output<typeof scenarioSchema>;
export type ScenarioInput = z.input<typeof scenarioSchema>;

/** A broken rule, and the key that it is about. */
export interface Problem {
  path: (string | number)[];
  message: string;
}
