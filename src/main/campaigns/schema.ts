import { z } from 'zod';
import type { Problem } from '../../core/scenario/schema.ts';
import { durationSchema, seedSchema } from '../../core/scenario/schema.ts';
import { closestWord } from '../../formats/text/wording.ts';

export const MAX_CASES = 10_000;
const MAX_SWEPT_KEYS = 100;
const MAX_LIMITS = 1000;

const level = z.number().min(-200).max(100).optional();
const BOUNDS = {
  maxPer: z.number().min(0).max(1, 'must be a share from 0 to 1; 10 % is 0.1').optional(),
  minMeanRssiDbm: level,
  maxMeanRssiDbm: level,
  maxGapS: z.number().positive().optional(),
};

/** Refuses an unknown key, and names the one that was probably meant. */
function mapping<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error(issue) {
      if (issue.code !== 'unrecognized_keys') return undefined;
      const close = closestWord(issue.keys[0], Object.keys(shape));
      return `unknown key; ${close ? `did you mean ${close}?` : `the keys are ${Object.keys(shape).join(', ')}`}`;
    },
  });
}

const limitSchema = mapping({
  ...BOUNDS,
  link: z.union([z.string(), z.int().transform(String)]).optional(),
  fromS: z.number().optional(),
  toS: z.number().optional(),
  withinM: z.number().positive().optional(),
}).refine(
  (limit) => Object.keys(BOUNDS).some((key) => key in limit),
  `needs one of ${Object.keys(BOUNDS).join(', ')}`,
);

const seedRange = mapping({ from: seedSchema, to: seedSchema })
  .refine(({ from, to }) => to >= from && to - from < MAX_CASES, `must span 1 to ${MAX_CASES} seeds`)
  .transform(({ from, to }) => Array.from({ length: to - from + 1 }, (_, i) => from + i));

export const campaignSchema = mapping({
  version: z.literal(1, 'must be 1'),
  name: z.string().min(1).max(100).optional(),
  scenario: z.string("must be a scenario file or a bundled scenario's name").min(1),
  durationS: durationSchema.optional(),
  seeds: z
    .union([z.array(seedSchema).min(1), seedRange], 'must be a list of whole numbers, or { from, to }')
    .optional(),
  sweep: z
    .record(
      z.string().max(200),
      z.array(z.union([z.number(), z.string().max(200), z.boolean()]), 'must be a list').min(1),
    )
    .refine((sweep) => Object.keys(sweep).length <= MAX_SWEPT_KEYS, `may have at most ${MAX_SWEPT_KEYS} keys`)
    .default({}),
  limits: z.array(limitSchema, 'must be a list, such as [{ maxPer: 0.1 }]').min(1).max(MAX_LIMITS),
});

export type CampaignSettings = z.output<typeof campaignSchema>;
export type Limit = z.output<typeof limitSchema>;
export type Bound = keyof typeof BOUNDS;

/** A misspelt key explains a missing one, so it is told first. */
export function problemOf({ issues }: z.ZodError): Problem {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const keys = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  return { path: [...(issue.path as Problem['path']), ...keys], message: issue.message };
}
