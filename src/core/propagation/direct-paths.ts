import { Random } from '../math/random.ts';
import { dbToAmplitude, SPEED_OF_LIGHT_MPS, TWO_PI } from '../math/units.ts';
import type { Corner } from '../scene/scenery.ts';
import { CornerRouter } from './corner-routes.ts';
import { LargeScaleFading } from './large-scale-fading.ts';
import { Leg } from './leg.ts';
import { fresnelParameter, knifeEdgeLossDb } from './losses.ts';
import type { PathSet, Sight } from './path-set.ts';
import type { Instant, Survey } from './survey.ts';

/** Both surveys' routes and the direct line. */
export const MAX_DIRECT_PATHS = 8;
/** Routes are sought down to this far under the path over the roofs. */
const ROUTE_SEARCH_DB = 10;
/** Less loss than this does not count as an obstruction. */
const NOTABLE_LOSS_DB = 3;

/** The direct line (no corners) or a route round corners. */
export interface Ray {
  /** Negative, unlike a scatterer's. */
  id: number;
  corners: readonly Corner[];
  amplitude: number;
  /** From the first corner to the last. */
  innerM: number;
  excessM: number;
}

export interface DirectState {
  sight: Sight;
  rays: Ray[];
  /** Of the paths that are too long for the delay window. */
  fadedOutPower: number;
}

/**
 * The line of sight, and what takes its place behind buildings: the same line over the roofs (knife edge,
 * Bullington) and routes round corners (Berg). At the shadow's edge a route has the line's length, phase
 * and 6 dB of loss, so one hands over to the other without a step.
 */
export class DirectPaths {
  private readonly router: CornerRouter;
  private readonly fading: LargeScaleFading;
  private readonly leg = new Leg();

  constructor(
    private readonly survey: Survey,
    lattice: Float64Array,
  ) {
    const { environment, seed } = survey.world;
    this.router = new CornerRouter(survey);
    this.fading = new LargeScaleFading(lattice, environment.direct, new Random(seed, 'direct'));
  }

  /** The rays at the survey's instant. */
  evaluate(): DirectState {
    const { survey, leg } = this;
    const { tx, rx } = survey.world;
    leg.from(tx.x, tx.y, tx.z).to(rx.x, rx.y, rx.z);
    const v = this.buildingFresnel();
    const buildingDb = knifeEdgeLossDb(v);
    const vehicleDb = survey.vehicleLossDb(leg);
    const foliageDb = survey.throughFoliageDb(survey.foliageDepthM(leg));
    const limitM = leg.lengthM * dbToAmplitude(buildingDb + ROUTE_SEARCH_DB);
    const rays = [this.ray([], buildingDb)];
    let fadedOutPower = 0;
    for (const { corners, stretch } of v > 0 ? this.router.find(limitM) : []) {
      const ray = this.ray(corners, knifeEdgeLossDb(0) + 20 * Math.log10(stretch));
      const share = survey.keptShare(ray.excessM);
      fadedOutPower += ray.amplitude ** 2 * (1 - share * share);
      ray.amplitude *= share;
      if (ray.amplitude > 0) rays.push(ray);
    }

    let sight: Sight = 'clear';
    if (survey.fromTx.indoors || survey.fromRx.indoors) sight = 'indoors';
    else if (v > 0) sight = 'building';
    else if (Math.max(vehicleDb, foliageDb) > NOTABLE_LOSS_DB)
      sight = vehicleDb > foliageDb ? 'vehicle' : 'foliage';
    return { sight, rays, fadedOutPower };
  }

  /** Adds the rays for the antennas' present poses, between one state and the next. */
  addTo(paths: PathSet, instant: Instant, from: DirectState, to: DirectState): void {
    for (const ray of from.rays) this.add(paths, instant, ray, ray, rayIn(to, ray));
    for (const ray of to.rays) if (!rayIn(from, ray)) this.add(paths, instant, ray, undefined, ray);
  }

  private add(paths: PathSet, instant: Instant, { id, corners, innerM }: Ray, from?: Ray, to?: Ray): void {
    const { distanceM, blend } = instant;
    const amplitude = (from ? (1 - blend) * from.amplitude : 0) + (to ? blend * to.amplitude : 0);
    const { tx, rx } = this.survey.world;
    const first = corners.length > 0 ? corners[0] : rx;
    const last = corners.length > 0 ? corners[corners.length - 1] : tx;
    const outM = Math.sqrt((tx.x - first.x) ** 2 + (tx.y - first.y) ** 2) || 1e-9;
    const inM = Math.sqrt((rx.x - last.x) ** 2 + (rx.y - last.y) ** 2) || 1e-9;
    const groundM = corners.length > 0 ? outM + innerM + inM : outM;
    const groundMps =
      ((tx.x - first.x) * tx.vx + (tx.y - first.y) * tx.vy) / outM +
      ((rx.x - last.x) * rx.vx + (rx.y - last.y) * rx.vy) / inM;
    const lengthM = Math.sqrt(groundM ** 2 + (rx.z - tx.z) ** 2);
    const { wavelengthM } = this.survey;
    paths.add(
      id,
      amplitude,
      -TWO_PI * ((lengthM / wavelengthM) % 1),
      (Math.max(0, lengthM - distanceM) * 1e9) / SPEED_OF_LIGHT_MPS,
      (-groundMps * groundM) / lengthM / wavelengthM,
    );
  }

  private ray(corners: readonly Corner[], bendLossDb: number): Ray {
    const { survey, leg } = this;
    const { tx, rx, environment } = survey.world;
    const points = [tx, ...corners.map(({ x, y }) => ({ x, y, z: (tx.z + rx.z) / 2 })), rx];
    let [groundM, innerM, depthM, lossDb] = [0, 0, 0, bendLossDb];
    for (let i = 1; i < points.length; i++) {
      leg.from(points[i - 1].x, points[i - 1].y, points[i - 1].z).to(points[i].x, points[i].y, points[i].z);
      groundM += leg.lengthM;
      if (i > 1 && i < points.length - 1) innerM += leg.lengthM;
      depthM += survey.foliageDepthM(leg);
      lossDb += survey.vehicleLossDb(leg);
    }
    // The power law holds from 1 m on.
    const lengthM = Math.max(1, Math.hypot(groundM, rx.z - tx.z));
    const gainDb =
      environment.direct.gainDb -
      10 * environment.direct.exponent * Math.log10(lengthM) +
      this.fading.gainDb(survey.distanceM) -
      survey.throughFoliageDb(depthM) -
      lossDb;
    const [first, last] = [points[1], points[points.length - 2]];
    const antennas = tx.amplitudeToward(first.x, first.y) * rx.amplitudeToward(last.x, last.y);
    const hash = corners.reduce((sum, { index }) => Math.imul(sum + index + 1, 0x2c1b3c6d) >>> 2, 0);
    const amplitude = (antennas * dbToAmplitude(gainDb) * survey.wavelengthM) / (4 * Math.PI);
    return { id: -1 - hash, corners, amplitude, innerM, excessM: lengthM - survey.distanceM };
  }

  /** Positive where buildings block the line, from Bullington's equivalent edge; else the closest miss. */
  private buildingFresnel(): number {
    const { leg, survey } = this;
    const { x, y, z, dx, dy, dz, lengthM } = leg;
    let [slopeFromTx, slopeFromRx, v] = [0, 0, -Infinity];
    for (const wall of survey.walls) {
      const share = wall.crossing(x, y, dx, dy);
      if (share < 0) continue;
      const aboveM = wall.topM - (z + share * dz);
      slopeFromTx = Math.max(slopeFromTx, aboveM / (share * lengthM));
      slopeFromRx = Math.max(slopeFromRx, aboveM / ((1 - share) * lengthM));
      v = Math.max(v, fresnelParameter(aboveM, share * lengthM, (1 - share) * lengthM, survey.wavelengthM));
    }
    if (v > 0) return Math.sqrt((2 * lengthM * slopeFromTx * slopeFromRx) / survey.wavelengthM);

    for (const corner of survey.corners) {
      const alongM = ((corner.x - x) * dx + (corner.y - y) * dy) / lengthM;
      if (!(alongM > 0 && alongM < lengthM)) continue;
      const asideM = Math.abs((corner.y - y) * dx - (corner.x - x) * dy) / lengthM;
      const clearM = Math.max(asideM, z + (dz * alongM) / lengthM - corner.before.topM);
      v = Math.max(v, fresnelParameter(-clearM, alongM, lengthM - alongM, survey.wavelengthM));
    }
    return v;
  }
}

function rayIn({ rays }: DirectState, { id }: Ray): Ray | undefined {
  for (const ray of rays) if (ray.id === id) return ray;
  return undefined;
}
