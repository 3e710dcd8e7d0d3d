import type { Scenario } from './schema.ts';

const DEFAULT_DURATION_S = 10;

/** A stretch of the scenario's clock. */
export interface Span {
  startS: number;
  endS: number;
}

/** When all the moving vehicles that carry an antenna exist. Unbounded if there are none. */
export function availableSpan({ links, scene }: Scenario): Span {
  const carriers = new Set(links.flatMap(({ tx, rx }) => [tx?.vehicle, rx?.vehicle]));
  const span = { startS: -Infinity, endS: Infinity };
  for (const { id, waypoints } of scene.vehicles) {
    if (!carriers.has(id) || waypoints.length === 1) continue;
    span.startS = Math.max(span.startS, waypoints[0][0]);
    span.endS = Math.min(span.endS, waypoints[waypoints.length - 1][0]);
  }
  return span;
}

/** The start, the duration that the scenario asks for, and the longest that its vehicles allow. */
export function timingOf(scenario: Scenario): { startS: number; durationS: number; maxDurationS: number } {
  const available = availableSpan(scenario);
  const bounded = Number.isFinite(available.endS);
  const startS = scenario.startS ?? (bounded ? available.startS : 0);
  // Rounded, so that 38.8 − 12 is 26.8.
  const maxDurationS = Math.round((available.endS - startS) * 1e6) / 1e6;
  return {
    startS,
    durationS: scenario.durationS ?? (bounded ? maxDurationS : DEFAULT_DURATION_S),
    maxDurationS,
  };
}
