import type { DriveOptions } from '../../api/compare.ts';
import { metresBetween } from '../../core/analysis/compare/drive.ts';
import { InputError } from '../../core/input-error.ts';
import { toRadians } from '../../core/math/units.ts';
import type { Georeference, Point } from '../../core/scenario/scene-schema.ts';
import { rotated } from '../../core/tracking/pose-frame.ts';
import { localGeoreference, projector, type Transform } from '../../formats/frame.ts';
import { thinned } from '../../formats/tracks/to-trace.ts';
import type { Fix } from '../../formats/tracks/track.ts';

/** A position is not guessed across a longer gap, unless the vehicle has hardly moved. */
export const MAX_GAP_S = 10;
const STANDING_M = 20;
/** A track's ends hold for this long. */
const END_S = 1;

export interface Fixes {
  file: string;
  geographic: boolean;
  fixes: Fix[];
}

function toScene(
  { file, geographic }: Fixes,
  georeference: Georeference | undefined,
  { origin, rotationDeg }: DriveOptions,
): Transform {
  const local = origin && projector(localGeoreference([origin[1], origin[0]]));
  const scene = georeference && projector(georeference);
  if (geographic && scene) return scene.toMetres;
  if (geographic && local) return (point) => rotated(local.toMetres(point), -toRadians(rotationDeg));
  if (scene && local)
    return (point) => scene.toMetres(local.toLonLat(rotated(point, toRadians(rotationDeg))));
  if (!geographic) return (point) => point;
  const reason = 'the scenario has no georeference; give the origin, the latitude and longitude of its 0, 0';
  throw new InputError(reason, { file });
}

/** A vehicle's place in the scene at any time of a track. */
export class Positions {
  readonly startS: number;
  readonly endS: number;
  private readonly fixes: Fix[];

  constructor(given: Fixes, georeference: Georeference | undefined, options: DriveOptions) {
    const place = toScene(given, georeference, options);
    this.fixes = thinned(given.fixes).map(({ timeS, point }) => ({ timeS, point: place(point) }));
    if (this.fixes.some(({ point }) => point.some(Number.isNaN)))
      throw new InputError("the positions lie outside the scenario's projection", { file: given.file });
    this.startS = this.fixes[0].timeS;
    this.endS = this.fixes[this.fixes.length - 1].timeS;
  }

  /** Undefined outside the track, and in its gaps. */
  at(timeS: number): Point | undefined {
    const { fixes } = this;
    let [low, high] = [0, fixes.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (fixes[middle].timeS <= timeS) low = middle;
      else high = middle;
    }
    const [from, to] = [fixes[low], fixes[high]];
    const spanS = to.timeS - from.timeS;
    const isGap = spanS > MAX_GAP_S && metresBetween(from.point, to.point) > STANDING_M;
    if (timeS <= from.timeS) return from.timeS - timeS <= END_S ? from.point : undefined;
    if (timeS >= to.timeS) return timeS - to.timeS <= END_S ? to.point : undefined;
    if (isGap) return undefined;
    const share = (timeS - from.timeS) / spanS;
    return from.point.map((start, axis) => start + share * (to.point[axis] - start)) as Point;
  }
}
