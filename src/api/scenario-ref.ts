import { z } from 'zod';
import { fileIdSchema } from './app.ts';

export type { Point, Scene } from '../core/scenario/scene-schema.ts';

export const BUNDLED_PREFIX = 'bundled:';

/** A scenario as a command takes it. */
export const scenarioRefSchema = z.object({
  /** A file's handle, or `bundled:NAME`. */
  id: fileIdSchema,
  /** Unsaved content, which takes the file's place. */
  draft: z.record(z.string(), z.unknown()).optional(),
});
export type ScenarioRef = z.output<typeof scenarioRefSchema>;
