import { z } from 'zod';
import { takes } from './define.ts';
import type { Forecast } from './forecast.ts';
import { type Health, labelSchema } from './run.ts';
import { scenarioRefSchema } from './scenario-ref.ts';

export type LiveState =
  'idle' | 'starting' | 'running' | 'paused' | 'stopping' | 'finished' | 'stopped' | 'failed';

/** The run in progress, or the last one. */
export interface LiveStatus {
  state: LiveState;
  /** Its record. */
  run: string | null;
  health: Health | null;
  leadTargetMs: number | null;
  /** A run that follows a live feed cannot seek. */
  followsFeed: boolean;
  error: string | null;
}

export const isActive = (state: LiveState): boolean =>
  ['starting', 'running', 'paused', 'stopping'].includes(state);

export const startSchema = z.object({
  scenario: scenarioRefSchema,
  seed: z.int().min(0).optional(),
  durationS: z.number().min(0.001).max(1e6).optional(),
  bypass: z.boolean().optional(),
  fast: z.boolean().optional(),
  strongestPaths: z.int().min(1).max(1e6).optional(),
  /** A scenario too heavy for the machine is then not started, and the result has `tooHeavy`. */
  refuseHeavy: z.boolean().optional(),
  /** On the ideal virtual radio and the software modems, whatever radio, modems and feed the bench has stored. */
  demo: z.boolean().optional(),
  label: labelSchema.partial().optional(),
});

/** A command that does not fit the state, such as a second pause, does nothing. */
export const liveCommands = {
  'live.status': takes(z.object({})).gives<LiveStatus>(),
  'live.start': takes(startSchema).gives<LiveStatus & { tooHeavy?: Forecast }>(),
  'live.pause': takes(z.object({})).gives(),
  'live.resume': takes(z.object({})).gives(),
  'live.stop': takes(z.object({})).gives(),
  'live.seek': takes(z.object({ timeS: z.number() })).gives(),
  'live.bypass': takes(z.object({ on: z.boolean() })).gives(),
};
