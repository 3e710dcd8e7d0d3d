import { z } from 'zod';
import { endingSchema, labelSchema, summarySchema } from '../../api/run.ts';
import { readJsonFile } from '../files/json-file.ts';

export const RECORD_FORMAT = 'fadebench-run';
export const RECORD_VERSION = 1;
const MAX_MANIFEST_BYTES = 2 ** 20;

/** `run.json`. Keys that it does not name are kept. */
const manifestSchema = z.looseObject({
  format: z.literal(RECORD_FORMAT),
  version: z.literal(RECORD_VERSION),
  ...labelSchema.shape,
  state: z.enum(['running', ...endingSchema.options]),
  error: z.string().optional(),
  simulated: z.boolean(),
  startedAt: z.string(),
  endedAt: z.string().optional(),
  source: z.string(),
  seed: z.number(),
  startS: z.number(),
  durationS: z.number(),
  radio: z.string(),
  clock: z.string(),
  versions: z.record(z.string(), z.string()),
  /** Tells a run that goes on from one that was killed. */
  writer: z.object({ host: z.string(), pid: z.int().positive() }).optional(),
  links: z.array(z.looseObject({ id: z.string(), txPowerDbm: z.number() })),
  /** Rows that were shown during the run and then taken from frames.csv. */
  correctedRows: z.number().optional(),
  summary: z.looseObject(summarySchema.partial().shape).optional(),
});

export type Manifest = z.output<typeof manifestSchema>;

export const formatManifest = (manifest: Manifest): string => `${JSON.stringify(manifest, null, 2)}\n`;

export const readManifest = (file: string): Promise<Manifest> =>
  readJsonFile(file, { schema: manifestSchema, version: RECORD_VERSION, maxBytes: MAX_MANIFEST_BYTES });
