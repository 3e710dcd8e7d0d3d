const MAX_STEPS = 300;
const GRADIENT_TOLERANCE = 1e-6;

/** A function's value, with its gradient written into the second argument. */
export type Objective = (x: number[], gradient: number[]) => number;

const dot = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** A local minimum by BFGS with backtracking. The variables should be of order one. */
export function minimise(objective: Objective, start: number[]): number[] {
  let x = start;
  let gradient = x.map(() => 0);
  let value = objective(x, gradient);
  let inverse: number[][] = x.map((_, i) => x.map((__, j) => Number(i === j)));
  for (let count = 0; count < MAX_STEPS && Math.hypot(...gradient) > GRADIENT_TOLERANCE; count++) {
    const direction = inverse.map((row) => -dot(row, gradient));
    const slope = dot(direction, gradient);
    const nextGradient = x.map(() => 0);
    let [next, nextValue] = [x, value];
    for (let length = Math.min(1, 2 / Math.hypot(...direction)); ; length /= 3) {
      if (!(length > 1e-10)) return x;
      next = x.map((at, i) => at + length * direction[i]);
      nextValue = objective(next, nextGradient);
      if (nextValue <= value + 1e-4 * length * slope) break;
    }
    const step = next.map((at, i) => at - x[i]);
    const change = nextGradient.map((at, i) => at - gradient[i]);
    const curvature = dot(step, change);
    if (curvature > 1e-16) {
      const turned = inverse.map((row) => dot(row, change));
      const scale = 1 + dot(change, turned) / curvature;
      inverse = inverse.map((row, i) =>
        row.map(
          (h, j) => h + (scale * step[i] * step[j] - turned[i] * step[j] - step[i] * turned[j]) / curvature,
        ),
      );
    }
    [x, value, gradient] = [next, nextValue, nextGradient];
  }
  return x;
}
