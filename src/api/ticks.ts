/** The 1, 2 or 5 times a power of ten that is at most `most`. */
export function roundStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2, 1].find((factor) => factor * power <= most) ?? 1);
}

/** Round values on an axis, in about `count` steps or fewer. */
export function ticksOf({ min, max }: { min: number; max: number }, count: number): number[] {
  const step = roundStep((2 * (max - min)) / Math.max(2, count));
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}
