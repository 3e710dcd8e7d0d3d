// A lab run beside a field drive, and the model fitted to the drive.
import { z } from 'zod';
import { mappingSchema } from '../core/analysis/reception/mapping.ts';
import { type Export, fileIdSchema } from './app.ts';
import { takes } from './define.ts';
import type { Plot } from './plot.ts';
import type { Point, Scene } from './scenario-ref.ts';

const name = z.string().max(300).optional();

export const driveOptionsSchema = z.object({
  /** The scenario's link. Default: its first. */
  link: name,
  /** One of the log's senders, as `DriveFacts.senders` lists them. */
  sender: name,
  mapping: mappingSchema.optional(),
  /** The end of the link that the track follows. */
  end: z.enum(['tx', 'rx']).optional(),
  /** Added to the log's times to give the track's. */
  offsetS: z.number().min(-1e10).max(1e10).default(0),
  /** Latitude and longitude of 0, 0 in whichever of scenario and drive is in plain metres. */
  origin: z.tuple([z.number().min(-90).max(90), z.number().min(-180).max(180)]).optional(),
  /** The direction of that side's x axis, counter-clockwise from east. */
  rotationDeg: z.number().min(-360).max(360).default(0),
  /** The sender was on for all of the track, so silence before and after the log is loss. */
  wholeTrack: z.boolean().default(false),
  maxPairM: z.number().positive().max(10_000).default(10),
  rssiWindow: z.int().min(2).max(1000).default(30),
  sensitivityDbm: z.number().min(-150).max(0).optional(),
});
export type DriveOptions = z.output<typeof driveOptionsSchema>;

export interface DriveFacts {
  /** The files' names. */
  source: string;
  sender: string;
  senders: string[];
  frames: number;
  /** Null where it cannot be known. */
  lost: number | null;
  simulated: boolean;
}

/** A title, its value, and what it means. */
export type Figure = [name: string, value: string, hint?: string];

export interface ComparisonFigures {
  lab: DriveFacts;
  field: DriveFacts;
  positions: number;
  paired: number;
  medianPairM: number;
  /** Lab less field. Null where the two have no value at any one place. */
  biasDb: number | null;
  rmsDb: number | null;
  perBias: number | null;
  perRms: number | null;
  warnings: string[];
}

export interface ComparisonMap {
  scene: Scene;
  /** The lab's way, with lab less field in dB. */
  lab: [x: number, y: number, differenceDb: number | null][];
  field: Point[];
  /** The other end, at the start. */
  peer: Point;
}

export interface Comparison extends ComparisonFigures {
  options: DriveOptions;
  plots: Plot[];
  map: ComparisonMap;
}

/** Model less field, on the frames that the fit did not see. */
export interface HeldOutError {
  biasDb: number | null;
  rmsDb: number | null;
  perRms: number | null;
}

export interface FitParameters {
  exponent: number;
  /** The direct path's `gainDb`: its level at 1 m, over free space. */
  offsetDb: number;
  shadowingDb: number;
}

export interface FitFigures extends FitParameters {
  field: DriveFacts;
  exponentInterval: [number, number] | null;
  /** What a fit that ignores lost frames would give. */
  receivedOnlyExponent: number;
  /** Shadowing and fast fading together. */
  spreadDb: number;
  sensitivityDbm: number | null;
  otherLoss: number | null;
  previous: FitParameters;
  fittedFrames: number;
  heldOutFrames: number;
  heldOut: { before: HeldOutError; after: HeldOutError };
  warnings: string[];
}

export interface Fit extends FitFigures {
  plots: Plot[];
}

const id = z.string().max(100);

export const compareCommands = {
  /** `id` names the comparison in the other commands. The bench keeps the last few. */
  'compare.run': takes(
    z.object({
      run: z.string().min(1).max(255),
      log: fileIdSchema,
      track: fileIdSchema.optional(),
      peerTrack: fileIdSchema.optional(),
      options: driveOptionsSchema.prefault({}),
    }),
  ).gives<Comparison & { id: string }>(),
  'compare.fit': takes(z.object({ id })).gives<Fit>(),
  /** Both give the name of a new file among the user's scenarios. */
  'compare.saveFit': takes(z.object({ id })).gives<string>(),
  'compare.saveTrack': takes(z.object({ track: fileIdSchema, sender: z.string().max(100) })).gives<{
    file: string;
    warnings: string[];
  }>(),
  'compare.exportReport': takes(z.object({ id })).gives<Export>(),
};
