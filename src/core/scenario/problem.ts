import type { Problem } from './schema.ts';

/** A scenario that is well formed but cannot be run. Its reader adds the file and the line. */
export class ScenarioProblem extends Error implements Problem {
  constructor(
    readonly path: Problem['path'],
    message: string,
  ) {
    super(message);
  }
}
