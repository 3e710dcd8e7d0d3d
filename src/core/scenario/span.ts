import { spanOfTracks } from '../propagation/track-schema.ts';
import type { Scenario } from './schema.ts';

const DEFAULT_DURATION_S = 10;

/** A stretch of the scenario's clock. */
export interface Span {
  startS: number;
  endS: number;
}

/** What bounds `availableSpan`, for a message. */
export const spanOwners = ({ links }: Scenario): string =>
  links.some(({ channel }) => channel.model === 'tracks') ? "the links' tracks" : "the antennas' vehicles";

/** When all the moving vehicles that carry an antenna, and each link's tracks, exist. Else unbounded. */
export function availableSpan({ links, scene }: Scenario): Span {
  const carriers = new Set(links.flatMap(({ tx, rx }) => [tx?.vehicle, rx?.vehicle]));
  const span = { startS: -Infinity, endS: Infinity };
  for (const { id, waypoints } of scene.vehicles) {
    if (!carriers.has(id) || waypoints.length === 1) continue;
    span.startS = Math.max(span.startS, waypoints[0][0]);
    span.endS = Math.min(span.endS, waypoints[waypoints.length - 1][0]);
  }
  for (const { channel } of links) {
    if (channel.model !== 'tracks') continue;
    const { startS, endS } = spanOfTracks(channel);
    span.startS = Math.max(span.startS, startS);
    span.endS = Math.min(span.endS, endS);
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
