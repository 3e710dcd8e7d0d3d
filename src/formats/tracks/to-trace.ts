import type { Trace } from '../trace.ts';
import { Warnings } from '../warnings.ts';
import type { Fix, TrackFile } from './track.ts';

/** Closer fixes turn the receiver's noise into speed, and so into Doppler shift. */
const LEAST_STEP_S = 0.095;
/** A logger that is faster than its receiver repeats each position for up to this long. */
const REPEAT_S = 0.95;
const NOTABLE_GAP_S = 5;

export function thinned(fixes: Fix[]): Fix[] {
  const kept = [fixes[0]];
  for (const fix of fixes) {
    const { timeS, point } = kept[kept.length - 1];
    const repeats = point[0] === fix.point[0] && point[1] === fix.point[1];
    if (fix.timeS - timeS >= (repeats ? REPEAT_S : LEAST_STEP_S)) kept.push(fix);
  }
  return kept;
}

/** Recorded positions as traffic for a scenario. */
export function traceOfTracks({ file, geographic, tracks, warnings }: TrackFile): Trace {
  const gaps = new Warnings(file);
  const vehicles = tracks.map(({ id, fixes }) => {
    const samples = thinned(fixes).map(({ timeS, point }, step, all) => {
      if (step > 0 && timeS - all[step - 1].timeS > NOTABLE_GAP_S)
        gaps.add(`gaps of over ${NOTABLE_GAP_S} s, in which the way is a guess`, `${id} at ${timeS} s`);
      return { timeS, step, front: point };
    });
    return { id, kind: 'vehicle' as const, samples };
  });
  const steps = vehicles.reduce((most, { samples }) => Math.max(most, samples.length), 0);
  return {
    ...{ file, geographic, tracks: vehicles, steps, typeFiles: [], recorded: true },
    warnings: [...warnings, ...gaps.list()],
  };
}
