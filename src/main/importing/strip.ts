import type { Point } from '../../core/scenario/scene-schema.ts';

/** At a sharp bend the edge is held to this many half-widths from the line. */
const MITRE_LIMIT = 2;

/** The outline of a band along a line that has no repeated points. A closed line leaves its inside free. */
export function stripOutline(line: readonly Point[], widthM: number): Point[] {
  const direction = (from: number): Point => {
    const start = Math.min(Math.max(from, 0), line.length - 2);
    const [dx, dy] = [line[start + 1][0] - line[start][0], line[start + 1][1] - line[start][1]];
    return [dx / Math.hypot(dx, dy), dy / Math.hypot(dx, dy)];
  };
  const offsets = line.map((_, i): Point => {
    const [before, after] = [direction(i - 1), direction(i)];
    const [x, y] = [before[0] + after[0], before[1] + after[1]];
    const length = Math.hypot(x, y);
    if (length < 1e-6) return [(-before[1] * widthM) / 2, (before[0] * widthM) / 2];
    const reachM = (Math.min(2 / length, MITRE_LIMIT) * widthM) / 2;
    return [(-y / length) * reachM, (x / length) * reachM];
  });
  const side = (sign: number): Point[] =>
    line.map(([x, y], i) => [x + sign * offsets[i][0], y + sign * offsets[i][1]]);
  return [...side(-1), ...side(1).reverse()];
}
