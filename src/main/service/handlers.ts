import type { z } from 'zod';
import type { CommandSpec, ResultOf } from '../../api/define.ts';
import type { Progress } from '../../api/wire.ts';

/** One command as it runs. */
export interface Call {
  /** Aborted when the client cancels or goes away. */
  signal: AbortSignal;
  progress(progress: Progress): void;
}

/** A command that gives null may return nothing. */
type Outcome<Result> = [Result] extends [null] ? unknown : Result | Promise<Result>;

export type Handlers<Group extends Record<string, CommandSpec>> = {
  [Name in keyof Group]: (
    input: z.output<Group[Name]['input']>,
    call: Call,
  ) => Outcome<ResultOf<Group[Name]>>;
};

/** What only the desktop can do. Each resolves to undefined if the user cancels. */
export interface Dialogs {
  pickFile(title: string, extensions: string[]): Promise<string | undefined>;
  pickSavePath(suggested: string): Promise<string | undefined>;
}
