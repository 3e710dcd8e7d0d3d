import { InvalidArgumentError, Option } from 'commander';
import type { z } from 'zod';
import { durationSchema, seedSchema } from '../../core/scenario/schema.ts';
import { parseDecimal } from '../../formats/text/number.ts';

export const SCENARIO_HELP = "a scenario file, or a bundled scenario's name such as crossing";

export const numberParser =
  (schema: z.ZodType<number>, wanted: string) =>
  (text: string): number => {
    const result = schema.safeParse(parseDecimal(text));
    if (!result.success) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return result.data;
  };

export const textParser =
  (maxLength: number) =>
  (text: string): string => {
    if (text.length > maxLength)
      throw new InvalidArgumentError(`It can have at most ${maxLength} characters.`);
    return text;
  };

/** An empty one is most often a script's variable that was never set. */
export function parseNonEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

export function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('It must be from 0 to 65535.');
  return Number(text);
}

export const parseDuration = numberParser(durationSchema, 'from 0.001 to 1000000 seconds');
export const parseSeed = numberParser(seedSchema, 'a whole number from 0');

export const seedOption = (): Option =>
  new Option('--seed <n>', "replace the scenario's seed").argParser(parseSeed);
