import { InputError, type Place } from '../../core/input-error.ts';
import { toRadians } from '../../core/math/units.ts';
import type { Point } from '../../core/scenario/scene-schema.ts';
import { countOf } from '../text/wording.ts';
import type { Warnings } from '../warnings.ts';
import { DAYS_WARNING, looksLikeDays } from './time.ts';

const MAX_FIXES = 2_000_000;
export const DEFAULT_TRACK_ID = 'track';
const WGS84 = { radiusM: 6_378_137, eccentricity2: 6.69437999014e-3 };

export interface Fix {
  /** Unix time where the file has dates. */
  timeS: number;
  /** [longitude, latitude] on WGS 84, or metres east and north. */
  point: Point;
}

export interface PositionTrack {
  id: string;
  /** In order of time. A time may repeat. */
  fixes: Fix[];
}

/** What a reader of positions gives. It has at least one fix. */
export interface TrackFile {
  file: string;
  geographic: boolean;
  tracks: PositionTrack[];
  warnings: string[];
}

export function limitFixes(count: number, place: Place): void {
  if (count > MAX_FIXES)
    throw new InputError(`it has more than the limit of ${countOf(MAX_FIXES, 'position')}; cut it`, place);
}

/** Gathers a file's fixes by vehicle. */
export class TrackBuilder {
  private readonly byId = new Map<string, Fix[]>();
  private count = 0;

  constructor(
    private readonly file: string,
    private readonly warnings: Warnings,
  ) {}

  add(id: string, fix: Fix): void {
    limitFixes(++this.count, { file: this.file });
    const fixes = this.byId.get(id) ?? [];
    this.byId.set(id, fixes);
    fixes.push(fix);
  }

  finish(geographic: boolean, ifEmpty: string): TrackFile {
    const { file, warnings } = this;
    if (this.count === 0) throw new InputError(ifEmpty, { file });
    const tracks = [...this.byId].map(([id, fixes]) => {
      if (fixes.some(({ timeS }, i) => i > 0 && timeS < fixes[i - 1].timeS))
        warnings.add('tracks whose times go back, put in order of time', id);
      return { id, fixes: fixes.sort((a, b) => a.timeS - b.timeS) };
    });
    if (tracks.some(({ fixes }) => looksLikeDays(fixes))) warnings.add(DAYS_WARNING);
    return { file, geographic, tracks, warnings: warnings.list() };
  }
}

/** Metres between nearby points; on the ellipsoid, from its radii of curvature at the middle latitude. */
export function stepM([x0, y0]: Point, [x1, y1]: Point, geographic: boolean): number {
  if (!geographic) return Math.hypot(x1 - x0, y1 - y0);
  const latitude = toRadians((y0 + y1) / 2);
  const w2 = 1 - WGS84.eccentricity2 * Math.sin(latitude) ** 2;
  const normalM = WGS84.radiusM / Math.sqrt(w2);
  const eastRad = toRadians(x1 - x0 - 360 * Math.round((x1 - x0) / 360));
  const northM = (toRadians(y1 - y0) * normalM * (1 - WGS84.eccentricity2)) / w2;
  return Math.hypot(eastRad * normalM * Math.cos(latitude), northM);
}

/** The first fix of each time. */
export const distinctFixes = (fixes: Fix[]): Fix[] =>
  fixes.filter(({ timeS }, i) => i === 0 || timeS > fixes[i - 1].timeS);
