// The schema keeps an issue for each wrong value, and aliases make millions of those from a few lines.
import type { z } from 'zod';
import { isRecord } from '../record.ts';
import { schemasAt } from './known-keys.ts';
import type { KeyPath } from './yaml-walk.ts';

/** So many values are given to a schema at once. */
const BATCH_VALUES = 500_000;

/** What is left of `room` after the values, counted no further than that. */
function roomAfter(value: unknown, room: number): number {
  room--;
  if (typeof value !== 'object' || value === null) return room;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    if (room < 0) break;
    room = roomAfter(item, room);
  }
  return room;
}

const isLarge = (value: unknown): boolean => roomAfter(value, BATCH_VALUES) < 0;

function issuesWithin(root: unknown, value: unknown, path: KeyPath): z.core.$ZodIssue[] | undefined {
  if (Array.isArray(value)) {
    const schemas = schemasAt(root, [...path, 0]) as z.ZodType[];
    for (let i = 0; i < value.length && schemas.length === 1; i++) {
      const issues = isLarge(value[i])
        ? issuesWithin(root, value[i], [...path, i])
        : schemas[0]
            .safeParse(value[i])
            .error?.issues.map((issue) => ({ ...issue, path: [...path, i, ...issue.path] }));
      if (issues) return issues;
    }
  } else if (isRecord(value)) {
    for (const [key, inner] of Object.entries(value)) {
      const issues = issuesWithin(root, inner, [...path, key]);
      if (issues) return issues;
    }
  }
  return undefined;
}

/** In a large scenario, the issues of the first wrong item of a list. */
export const earlyIssues = (root: unknown): z.core.$ZodIssue[] | undefined =>
  isLarge(root) ? issuesWithin(root, root, []) : undefined;
