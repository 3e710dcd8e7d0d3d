// The channel estimation studies: what each takes, and what all of them give.
import { z } from 'zod';

export const STUDY_RESULT_VERSION = 1;
export const MAX_DOPPLER_HZ = 3000;

const list = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item).min(1).max(8);
const seed = z.int().min(0).max(Number.MAX_SAFE_INTEGER);
const frames = z.int().min(2).max(1_000_000);
const snrDb = z.number().min(-20).max(50);
const speedKmh = z.number().min(0).max(500);
const carrierHz = z.number().min(4e8).max(6e9);
const delayNs = z.number().min(0).max(10_000);
const subframes = z.literal([1, 2]);
const hypothesisCount = z.int().min(1).max(100);

const seeded = { seed: seed.default(1).describe('One seed gives one result.') };

const speedRange = (
  defaultKmh: number,
): { carrierHz: z.ZodDefault<z.ZodNumber>; maxSpeedKmh: z.ZodDefault<z.ZodNumber> } => ({
  carrierHz: carrierHz.default(2.6e9).describe('The carrier frequency.'),
  maxSpeedKmh: speedKmh
    .min(1)
    .default(defaultKmh)
    .describe('The relative speed of the largest Doppler support.'),
});

const grid = {
  resourceBlocks: z.int().min(6).max(100).default(6).describe('The width of the carrier; 6 is 1.4 MHz.'),
  maxDelayNs: delayNs.min(10).default(4700).describe('The largest delay support.'),
};
const dopplerHypotheses = hypothesisCount.default(10).describe('A: how many Doppler supports are tested.');
const delayHypotheses = hypothesisCount.default(10).describe('A′: how many delay supports are tested.');

const sweep = {
  ...seeded,
  frames: frames.default(500).describe('Frames for each point.'),
  points: z.int().min(2).max(101).default(11).describe('Points from 0 to the largest support.'),
  snrDb: list(snrDb).default([0, 10]).describe('The SNRs on a subcarrier.'),
  estimator: z
    .enum(['projection', 'wiener'])
    .default('projection')
    .describe('Project the pilots on the subspace (5.39, 5.40), or run the Wiener filter (5.7) on them.'),
  subframes: list(subframes).default([1, 2]).describe('The lengths of a frame.'),
  ...grid,
  ...speedRange(400),
};

const link = {
  snrDb: snrDb.default(13).describe('The mean SNR on a subcarrier.'),
  modulation: z.literal([4, 16, 64]).default(16).describe('The size of the QAM alphabet.'),
  codeRate: z.number().min(0.07).max(0.93).default(0.479).describe('Payload and CRC over the bits sent.'),
  subframes: subframes.default(2).describe('The length of a frame. Each subframe carries one packet.'),
  iterations: z.int().min(1).max(20).default(6).describe('Rounds of estimation and decoding.'),
  turboIterations: z.int().min(1).max(32).default(8).describe('Turbo iterations in each round, at most.'),
  ...grid,
  dopplerHypotheses,
  delayHypotheses,
};

export const studySchemas = {
  doppler: z
    .strictObject({ ...sweep, dopplerHypotheses })
    .describe('MSE on the pilots against the Doppler support (figure 5.3).'),
  delay: z
    .strictObject({ ...sweep, delayHypotheses })
    .describe('MSE on the pilots against the delay support (figure 5.4).'),
  iterations: z
    .strictObject({
      ...seeded,
      frames: frames.default(1000).describe('Frames for each speed.'),
      speedsKmh: list(speedKmh).default([50, 200, 400]).describe('The relative speeds.'),
      delayNs: delayNs.default(4700).describe("The channel's delay support."),
      channel: z
        .enum(['emulator', 'grid'])
        .default('emulator')
        .describe('Apply the channel to the samples, or to the grid, which leaves out all interference.'),
      ...link,
      ...speedRange(400),
    })
    .describe('PER against the number of iterations (figure 5.5).'),
  hypotheses: z
    .strictObject({
      ...seeded,
      frames: frames.default(10_000).describe('Frames, each tested with every set of hypotheses.'),
      snrDb: snrDb.default(10).describe('The mean SNR.'),
      symbols: z.int().min(14).max(84).default(42).describe('M: the length of a frame.'),
      pilotSpacing: z.int().min(1).max(7).default(1).describe('Δt: symbols from one pilot to the next.'),
      maxHypotheses: hypothesisCount.default(100).describe('Sets of 1 to this many hypotheses are tried.'),
      bins: z.int().min(1).max(100).default(20).describe('B: frames are grouped by their Doppler support.'),
      ...speedRange(200),
    })
    .describe('The best number of hypotheses on a flat channel (figures 5.6 to 5.9).'),
  scenario: z
    .strictObject({
      scenario: z.string().min(1).max(4096).describe("A scenario file, or a bundled scenario's name."),
      link: z.string().max(200).optional().describe('Which link. Default: the first.'),
      seed: seed.optional().describe("Default: the scenario's."),
      frames: frames.max(20_000).default(400).describe('Frames, spread evenly over the scenario.'),
      carrierHz: carrierHz.optional().describe("Default: the scenario's."),
      maxDopplerHz: z
        .number()
        .min(1)
        .max(MAX_DOPPLER_HZ)
        .optional()
        .describe("The largest Doppler support. Default: the channel's, and at least 1000."),
      ...link,
    })
    .describe("The chosen support over time beside the true one, and the PER, on a scenario's channel."),
};

export type StudyName = keyof typeof studySchemas;
export const STUDY_NAMES = Object.keys(studySchemas) as StudyName[];

/** What a caller gives, and the same with the defaults filled in. */
export type StudyInput<Name extends StudyName> = z.input<(typeof studySchemas)[Name]>;
export type StudyOptions<Name extends StudyName> = z.output<(typeof studySchemas)[Name]>;

export interface StudyProgress {
  framesDone: number;
  frames: number;
}

/** `low` and `high` are the ends of a 95 % confidence interval, where there is one. */
export interface Estimate {
  /** Null where there is none, as for a target that is never reached. */
  value: number | null;
  low?: number;
  high?: number;
}

export interface Figure extends Estimate {
  /** Unique within a result. */
  key: string;
  label: string;
  unit: string;
}

export interface StudyAxis {
  label: string;
  /** Empty for a count or a ratio. */
  unit: string;
  /** A logarithmic axis may still be given a 0. */
  scale?: 'log';
}

export interface StudyPoint extends Estimate {
  x: number;
}

export interface StudyCurve {
  name: string;
  /** Default: a line. A reference is a bound or the truth. */
  style?: 'points' | 'steps' | 'reference';
  points: StudyPoint[];
}

/** As `--json` and the CSV file hold it. `studyPlots` makes a Plot of it, to be drawn. */
export interface StudyPlot {
  /** Unique within a result. */
  id: string;
  title: string;
  x: StudyAxis;
  y: StudyAxis;
  curves: StudyCurve[];
}

/** Plain JSON. */
export interface StudyResult {
  version: typeof STUDY_RESULT_VERSION;
  study: StudyName;
  simulated: true;
  options: StudyOptions<StudyName>;
  figures: Figure[];
  plots: StudyPlot[];
  warnings: string[];
}
