import { boundsOf } from '../../core/scene/polygon.ts';
import { roundTo } from '../../formats/text/number.ts';
import { distinctFixes, stepM, type TrackFile } from '../../formats/tracks/track.ts';
import type { Facts } from '../importing/facts.ts';

const MAX_LISTED_IDS = 1000;
/** Earlier times are elapsed ones, not dates. */
const YEAR_1980_S = 315_532_800;

export function trackFacts({ tracks, geographic, warnings }: TrackFile): Facts {
  const fixes = tracks.flatMap((track) => track.fixes);
  const presence = tracks.map(({ id, fixes: own }) => ({
    id,
    startS: own[0].timeS,
    endS: own[own.length - 1].timeS,
  }));
  const [startS, , , endS] = boundsOf(presence.map((track) => [track.startS, track.endS]));
  const dated = (timeS: number): string | null =>
    timeS > YEAR_1980_S ? new Date(Math.round(1000 * timeS)).toJSON() : null;
  let lengthM = 0;
  for (const { fixes: own } of tracks)
    for (let i = 1; i < own.length; i++) lengthM += stepM(own[i - 1].point, own[i].point, geographic);
  return {
    vehicles: tracks.length,
    samples: fixes.length,
    distinctTimes: tracks.reduce((sum, track) => sum + distinctFixes(track.fixes).length, 0),
    ...{ startS, endS, start: dated(startS), end: dated(endS), lengthM: roundTo(lengthM, 1) },
    coordinates: geographic ? 'geographic' : 'metric',
    box: boundsOf(fixes.map(({ point }) => point)),
    presence: presence.slice(0, MAX_LISTED_IDS),
    warnings,
  };
}
