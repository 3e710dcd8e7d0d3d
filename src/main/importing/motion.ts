import type { Point, Waypoint } from '../../core/scenario/scene-schema.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { Sample } from '../../formats/trace.ts';

/** A shorter absence is bridged, as the curve cannot stray far in that time. */
const MAX_ABSENCE_S = 1;
/** Two lanes: SUMO changes lanes in one step unless it is told otherwise. */
const JUMP_ALLOWANCE_M = 8;
const MAX_SPEED_MPS = 150;
const MAX_ACCELERATION_MPS2 = 5;
const SIDESTEP_M = 1.5;
/** Movement below this is rounding, and gives no direction. */
const STANDSTILL_M = 0.2;

const distanceM = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

function isJump(from: Sample, to: Sample): boolean {
  const elapsedS = to.timeS - from.timeS;
  const speedMps = Math.max(Math.abs(from.speedMps ?? MAX_SPEED_MPS), Math.abs(to.speedMps ?? MAX_SPEED_MPS));
  const reachM = (1.5 * speedMps + (MAX_ACCELERATION_MPS2 * elapsedS) / 4) * elapsedS;
  return distanceM(from.front, to.front) > reachM + JUMP_ALLOWANCE_M;
}

/** Cuts samples, in scene metres, wherever the vehicle vanishes for a while or is teleported. */
export function splitAtBreaks(samples: Sample[]): Sample[][] {
  const intervalsS = samples.slice(1).map((sample, i) => sample.timeS - samples[i].timeS);
  const usualS = intervalsS.toSorted((a, b) => a - b)[(intervalsS.length - 1) >> 1];
  const pieces = [[samples[0]]];
  intervalsS.forEach((intervalS, i) => {
    const [from, to] = [samples[i], samples[i + 1]];
    // SUMO writes empty steps too, so a long wait with no step between is a sparse trace, not an absence.
    const vanished = to.step > from.step + 1 && intervalS > Math.max(MAX_ABSENCE_S, 1.5 * usualS);
    if (vanished || isJump(from, to)) pieces.push([]);
    pieces[pieces.length - 1].push(to);
  });
  return pieces;
}

/** The time of the first step that moves the vehicle sideways by about a lane. */
export function firstSidestepS(samples: Sample[], gridNorthRad: number): number | undefined {
  return samples.find((to, i) => {
    const from = samples[i - 1] as Sample | undefined;
    if (from?.angleDeg === undefined || to.angleDeg === undefined) return false;
    if (Math.abs(to.angleDeg - from.angleDeg) > 2 || to.timeS - from.timeS > MAX_ABSENCE_S) return false;
    const headingRad = gridNorthRad - (to.angleDeg * Math.PI) / 180;
    const [dx, dy] = [to.front[0] - from.front[0], to.front[1] - from.front[1]];
    return Math.abs(dy * Math.cos(headingRad) - dx * Math.sin(headingRad)) > SIDESTEP_M;
  })?.timeS;
}

/** The direction of travel at each sample, held while standing, for a trace that gives no angles. */
function coursesRad(samples: Sample[]): number[] {
  const courses: number[] = [];
  let anchor = samples[0].front;
  samples.forEach(({ front }, i) => {
    if (distanceM(anchor, front) < STANDSTILL_M) return;
    const courseRad = Math.atan2(front[1] - anchor[1], front[0] - anchor[0]);
    const heldRad = courses.at(-1) ?? courseRad;
    while (courses.length < i) courses.push(heldRad);
    courses.push(courseRad);
    anchor = front;
  });
  return samples.map((_, i) => courses.at(Math.min(i, courses.length - 1)) ?? 0);
}

/** From the front bumper and a compass angle to the centre and a heading that never wraps. */
export function toWaypoints(samples: Sample[], lengthM: number, gridNorthRad: number): Waypoint[] {
  const courses = samples.some(({ angleDeg }) => angleDeg === undefined) ? coursesRad(samples) : [];
  let previousDeg = 0;
  return samples.map(({ timeS, front: [x, y], angleDeg }, i) => {
    const headingRad = angleDeg === undefined ? courses[i] : gridNorthRad - (angleDeg * Math.PI) / 180;
    const wrappedDeg = (headingRad * 180) / Math.PI;
    previousDeg = wrappedDeg - 360 * Math.round((wrappedDeg - previousDeg) / 360);
    return [
      timeS,
      roundTo(x - (lengthM / 2) * Math.cos(headingRad), 3),
      roundTo(y - (lengthM / 2) * Math.sin(headingRad), 3),
      roundTo(previousDeg, 2),
    ];
  });
}
