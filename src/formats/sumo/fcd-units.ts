import { isLonLat } from '../frame.ts';
import type { Track } from '../trace.ts';
import type { Warnings } from '../warnings.ts';

/** A degree is some 10⁵ m, so the ratio of coordinate change to distance driven is near 1 or far below this. */
const DEGREES_BELOW_RATIO = 1e-3;
/** Stands in where a trace gives no speeds. */
const TYPICAL_SPEED_MPS = 10;

/**
 * Whether x and y are degrees. SUMO uses the same names for both, and its leading comment may have been
 * stripped, or ask for degrees from a network that cannot give them. So motion decides where there is any.
 */
export function holdsDegrees(tracks: Track[], declared: boolean | undefined, warnings: Warnings): boolean {
  if (!tracks.every(({ samples }) => samples.every(({ front }) => isLonLat(front)))) return false;
  let moved = 0;
  let drivenM = 0;
  for (const { samples } of tracks) {
    for (let i = 1; i < samples.length; i++) {
      const [from, to] = [samples[i - 1], samples[i]];
      const change = Math.hypot(to.front[0] - from.front[0], to.front[1] - from.front[1]);
      moved += change;
      if (change > 0) drivenM += Math.abs(to.speedMps ?? TYPICAL_SPEED_MPS) * (to.timeS - from.timeS);
    }
  }
  if (drivenM > 0) return moved / drivenM < DEGREES_BELOW_RATIO;
  if (declared !== undefined || tracks.length === 0) return declared ?? false;
  const finerThanMm = (value: number): boolean => Number(value.toFixed(3)) !== value;
  const degrees = tracks.some(({ samples }) => samples[0].front.some(finerThanMm));
  warnings.add(
    `nothing moves, so x and y were taken as ${degrees ? 'degrees' : 'metres'} from their decimals`,
  );
  return degrees;
}
