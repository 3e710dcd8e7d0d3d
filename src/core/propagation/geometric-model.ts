import { SPEED_OF_LIGHT_MPS } from '../math/units.ts';
import type { Scene } from '../scenario/scene-schema.ts';
import { DirectPaths, type DirectState, MAX_DIRECT_PATHS } from './direct-paths.ts';
import { fadingLattice } from './large-scale-fading.ts';
import { type ChannelDemand, type ChannelModel, PathSet, type Sight } from './path-set.ts';
import { ScatteredPaths, SURVEYS_KEPT } from './scattered-paths.ts';
import { ScattererGains } from './scatterer-gains.ts';
import { ScattererField } from './scatterers.ts';
import { type Instant, Survey, type World } from './survey.ts';

/** Visibility and gains change over metres, so they are found far less often than phases. */
export const SURVEY_INTERVAL_S = 0.02;
const DEFAULT_WINDOW_NS = 1600;
const M_PER_NS = SPEED_OF_LIGHT_MPS / 1e9;

type Movers = Pick<World, 'tx' | 'rx' | 'traffic'>;

/** No path's length changes faster. */
function maxLengthRateMps({ tx, rx, traffic }: Movers): number {
  const others = traffic.vehicles.filter((_, i) => i !== tx.carrier && i !== rx.carrier);
  const fastest = others.reduce((most, { motion }) => Math.max(most, motion.maxSpeedMps(0)), 0);
  return tx.maxSpeedMps + rx.maxSpeedMps + 2 * fastest;
}

export function geometricDemand(movers: Movers, carrierHz: number, durationS: number): ChannelDemand {
  const { tx, rx } = movers;
  const rateMps = maxLengthRateMps(movers);
  const steps = Math.min(100_000, Math.ceil(durationS));
  let farthestM = movers.traffic.rangeM;
  for (let step = 0; step <= steps; step++) {
    for (const antenna of [tx, rx]) antenna.moveTo((durationS * step) / steps);
    farthestM = Math.max(farthestM, Math.hypot(rx.x - tx.x, rx.y - tx.y, rx.z - tx.z));
  }
  return {
    delaySpreadNs: DEFAULT_WINDOW_NS,
    maxDopplerHz: (rateMps * carrierHz) / SPEED_OF_LIGHT_MPS,
    minBaseDelayNs: 0,
    maxBaseDelayNs: (farthestM + (rateMps * durationS) / steps) / M_PER_NS,
    drift: true,
  };
}

/**
 * The geometry-based stochastic channel: the direct line, routes round corners, and one bounce off each
 * scatterer that both antennas see. A path's phase is −2π·length/λ, so it is continuous by construction.
 */
export class GeometricModel implements ChannelModel {
  readonly paths: PathSet;
  distanceM = NaN;
  sight: Sight = 'clear';
  private readonly survey: Survey;
  private readonly direct: DirectPaths;
  private readonly gains: ScattererGains;
  private readonly scattered: ScatteredPaths;
  /** Oldest first. */
  private readonly states: (DirectState & { omittedPower: number })[] = [];
  private readonly instant: Instant = { timeS: NaN, distanceM: NaN, blend: NaN };
  private lastSurvey = NaN;
  private jumps = 0;

  constructor(
    readonly world: World,
    scene: Pick<Scene, 'poles' | 'roads'>,
    maxDelayNs: number,
    strongestPaths = Infinity,
  ) {
    const lattice = fadingLattice(world.seed);
    const field = new ScattererField(world, scene, lattice);
    // A path lingers for two intervals after a survey, and must not leave the window in that time.
    const lingerM = 2 * maxLengthRateMps(world) * 2 * SURVEY_INTERVAL_S;
    // Twice the window is searched, to tell how much power it leaves out.
    const rangeM = 2 * Math.max(maxDelayNs, DEFAULT_WINDOW_NS) * M_PER_NS;
    this.survey = new Survey(world, maxDelayNs * M_PER_NS - lingerM, rangeM);
    this.paths = new PathSet(field.table.count + MAX_DIRECT_PATHS);
    this.direct = new DirectPaths(this.survey, lattice);
    this.gains = new ScattererGains(this.survey, field, strongestPaths);
    this.scattered = new ScatteredPaths(this.survey, this.paths, field.table);
  }

  update(timeS: number): void {
    const interval = Math.floor(timeS / SURVEY_INTERVAL_S);
    const blend = timeS / SURVEY_INTERVAL_S - interval;
    if (this.jumps !== this.world.traffic.jumps) this.lastSurvey = NaN;
    this.jumps = this.world.traffic.jumps;
    if (this.lastSurvey !== interval + 2) this.surveyUpTo(interval + 2);

    const { paths, instant } = this;
    const { tx, rx } = this.world;
    const from = this.states[1];
    const to = this.states[2];
    tx.moveTo(timeS);
    rx.moveTo(timeS);
    this.distanceM = Math.sqrt((rx.x - tx.x) ** 2 + (rx.y - tx.y) ** 2 + (rx.z - tx.z) ** 2);
    this.sight = (blend < 0.5 ? from : to).sight;
    paths.baseDelayNs = this.distanceM / M_PER_NS;
    paths.fadedOutPower = from.fadedOutPower + blend * (to.fadedOutPower - from.fadedOutPower);
    paths.omittedPower = from.omittedPower + blend * (to.omittedPower - from.omittedPower);
    instant.timeS = timeS;
    instant.distanceM = this.distanceM;
    instant.blend = blend;
    this.scattered.trace(instant);
    this.direct.addTo(paths, instant, from, to);
  }

  /** The points at which the path in this slot of the set turns. */
  turnsOf(slot: number): [number, number][] {
    const position = this.scattered.positionOf(slot);
    if (position) return [position];
    const ray = this.states.flatMap(({ rays }) => rays).find(({ id }) => id === this.paths.ids[slot]);
    return ray?.corners.map(({ x, y }) => [x, y]) ?? [];
  }

  private surveyUpTo(last: number): void {
    const follows = last > this.lastSurvey && last - this.lastSurvey < SURVEYS_KEPT;
    for (let index = follows ? this.lastSurvey + 1 : last - SURVEYS_KEPT + 1; index <= last; index++) {
      this.survey.take(index * SURVEY_INTERVAL_S);
      this.gains.evaluate();
      this.scattered.push(this.gains);
      const { sight, rays, fadedOutPower } = this.direct.evaluate();
      const { fadedOutPower: fadedOutScatter, omittedPower } = this.gains;
      this.states.push({ sight, rays, fadedOutPower: fadedOutPower + fadedOutScatter, omittedPower });
      if (this.states.length > SURVEYS_KEPT) this.states.shift();
    }
    this.lastSurvey = last;
  }
}
