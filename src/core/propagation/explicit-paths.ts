import type { Grid } from '../basis/design.ts';
import { dbToAmplitude, toRadians, TWO_PI } from '../math/units.ts';
import type { PathsChannel } from '../scenario/link-schema.ts';
import { type ChannelDemand, type ChannelModel, PathSet } from './path-set.ts';
import { splitStrongest } from './strongest.ts';

type Path = PathsChannel['paths'][number];

const delayNsAt = (path: Path, timeS: number, driftNsPerCycle: number): number =>
  path.delayNs - path.dopplerHz * timeS * driftNsPerCycle;

const driftOf = (channel: PathsChannel, grid: Grid): number => (channel.drift ? 1e9 / grid.carrierHz : 0);

/** The paths that the Doppler window can hold. Only they decide where the delay window begins. */
function inDopplerWindow({ paths }: PathsChannel, grid: Grid): Path[] {
  const inside = paths.filter((path) => Math.abs(path.dopplerHz) <= grid.dopplerLimitHz);
  return inside.length > 0 ? inside : [{ ...paths[0], dopplerHz: 0 }];
}

/** The paths that can ever be the earliest: each that no earlier one outruns. */
function frontRunners(paths: readonly Path[]): Path[] {
  const front: Path[] = [];
  for (const path of paths.toSorted((a, b) => a.delayNs - b.delayNs)) {
    if (path.dopplerHz > (front.at(-1)?.dopplerHz ?? -Infinity)) front.push(path);
  }
  return front;
}

function earliestNs(paths: readonly Path[], timeS: number, driftNsPerCycle: number): number {
  let earliest = Infinity;
  for (const path of paths) earliest = Math.min(earliest, delayNsAt(path, timeS, driftNsPerCycle));
  return earliest;
}

/** Delays are linear in time, so each path's excess over the earliest peaks at an end of the run. */
export function explicitDemand(channel: PathsChannel, grid: Grid, durationS: number): ChannelDemand {
  const paths = inDopplerWindow(channel, grid);
  const drift = driftOf(channel, grid);
  const [first, last] = [0, durationS].map((timeS) => earliestNs(paths, timeS, drift));
  const demand = {
    delaySpreadNs: 0,
    maxDopplerHz: 0,
    minBaseDelayNs: Math.min(first, last),
    maxBaseDelayNs: Infinity,
    drift: channel.drift,
  };
  for (const path of paths) {
    const endNs = delayNsAt(path, durationS, drift);
    demand.maxBaseDelayNs = Math.min(demand.maxBaseDelayNs, Math.max(path.delayNs, endNs));
    // A path that no window can hold must not widen it for nothing.
    if (Math.min(path.delayNs - first, endNs - last) > grid.delayLimitNs) continue;
    demand.delaySpreadNs = Math.max(demand.delaySpreadNs, path.delayNs - first, endNs - last);
    demand.maxDopplerHz = Math.max(demand.maxDopplerHz, Math.abs(path.dopplerHz));
  }
  return demand;
}

/** Paths as the scenario lists them:  gain·exp(j(phase + 2π·dopplerHz·t))  at  delay − dopplerHz / carrierHz·t. */
export class ExplicitPaths implements ChannelModel {
  readonly paths: PathSet;
  readonly distanceM = undefined;
  readonly sight = undefined;
  private readonly leaders: Path[];
  private readonly kept: { id: number; path: Path; amplitude: number }[];
  private readonly driftNsPerCycle: number;

  constructor(channel: PathsChannel, grid: Grid, strongestPaths = Infinity) {
    const all = channel.paths.map((path, id) => ({ id, path, amplitude: dbToAmplitude(path.gainDb) }));
    const { kept, omitted } = splitStrongest(all, ({ amplitude }) => amplitude, strongestPaths);
    this.kept = kept;
    this.paths = new PathSet(kept.length);
    this.paths.omittedPower = omitted.reduce((sum, { amplitude }) => sum + amplitude ** 2, 0);
    this.leaders = frontRunners(inDopplerWindow(channel, grid));
    this.driftNsPerCycle = driftOf(channel, grid);
  }

  update(timeS: number): void {
    const { paths, driftNsPerCycle } = this;
    paths.count = 0;
    paths.baseDelayNs = earliestNs(this.leaders, timeS, driftNsPerCycle);
    for (const { id, path, amplitude } of this.kept) {
      const phaseRad = toRadians(path.phaseDeg) + TWO_PI * ((path.dopplerHz * timeS) % 1);
      const excessNs = delayNsAt(path, timeS, driftNsPerCycle) - paths.baseDelayNs;
      paths.add(id, amplitude, phaseRad, excessNs, path.dopplerHz);
    }
  }
}
