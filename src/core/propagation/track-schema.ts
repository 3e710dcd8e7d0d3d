import { z } from 'zod';
import { idSchema, timeSchema } from '../scenario/scene-schema.ts';
import type { Problem } from '../scenario/schema.ts';
import type { Span } from '../scenario/span.ts';

export const MAX_TRACKS = 500_000;

export const trackPointSchema = z
  .tuple([
    timeSchema,
    z.number().min(0).max(3e6),
    z.number().min(-250).max(60),
    z.number().min(-1e6).max(1e6),
    z.number().min(-1e6).max(1e6).optional(),
  ])
  .describe(
    '[timeS, delayNs, gainDb, dopplerHz, phaseDeg?] of a path; the phase is that of its complex gain.',
  );

const track = z.strictObject({
  id: idSchema.optional(),
  points: z
    .array(trackPointSchema)
    .min(2)
    .max(1_000_000)
    .describe('The path exists from the first to the last.'),
});

export const tracksChannelSchema = z.strictObject({
  model: z.literal('tracks'),
  tracks: z.array(track).min(1).max(MAX_TRACKS).describe('Paths that change with time.'),
});

export type TrackPoint = z.output<typeof trackPointSchema>;
export type TracksChannel = z.output<typeof tracksChannelSchema>;

export function spanOfTracks({ tracks }: TracksChannel): Span {
  const span = { startS: Infinity, endS: -Infinity };
  for (const { points } of tracks) {
    span.startS = Math.min(span.startS, points[0][0]);
    span.endS = Math.max(span.endS, points[points.length - 1][0]);
  }
  return span;
}

/** Paths begin at the channel. */
export function* trackProblems({ tracks }: TracksChannel): Generator<Problem> {
  for (const [t, { points }] of tracks.entries()) {
    for (let i = 1; i < points.length; i++) {
      if (points[i][0] > points[i - 1][0]) continue;
      const message = `time ${points[i][0]} s is not after the previous ${points[i - 1][0]} s`;
      yield { path: ['tracks', t, 'points', i], message };
    }
  }
}
