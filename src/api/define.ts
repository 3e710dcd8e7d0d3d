import type { z } from 'zod';

/** A command's input, which is checked, and the type of its result, which must survive JSON. */
export interface CommandSpec<Input extends z.ZodType = z.ZodType, Result = unknown> {
  input: Input;
  result?: (result: never) => Result;
}

export const takes = <Input extends z.ZodType>(
  input: Input,
): { gives<Result = null>(): CommandSpec<Input, Result> } => ({
  gives: () => ({ input }),
});

export type ResultOf<Spec> = Spec extends CommandSpec<z.ZodType, infer Result> ? Result : never;
