export const WARM_UP_MS = 300;

/**
 * Repeats work that has no effect, until the runtime has compiled it. Cold code is many times slower, and would
 * make a paced run late in its first second.
 */
export function warmUp(work: (round: number) => void): void {
  const endMs = performance.now() + WARM_UP_MS;
  for (let round = 0; performance.now() < endMs; round++) work(round);
}
