import type { Forecast } from '../../api/forecast.ts';
import type { Channel } from '../../core/channel.ts';
import { clamp } from '../../core/math/units.ts';
import { heaviestOf, loadOf, type MomentCost } from './rehearsal.ts';

/** Of a core. Rehearsed times are the least, and a run has stalls to catch up on. */
const USABLE_SHARE = 0.85;
/** Threads and kept paths are chosen to leave more room than that. */
const EASY_SHARE = 0.7;
/** Each builds the scene anew, so more are used only when asked for. */
const MOST_CHOSEN_THREADS = 16;
const FEWEST_KEPT_PATHS = 10;

export interface Allowance {
  /** The machine's, less those that the radio and the modems take. */
  cores: number;
  /** Default: as many as it takes. */
  threads?: number;
}

/** The round numbers under `limit`, largest first. */
function* countsUnder(limit: number): Generator<number> {
  for (let count = limit; count > FEWEST_KEPT_PATHS;) {
    const step = 10 ** Math.floor(Math.log10(count - 1) - 1);
    count = step * Math.floor((count - 1) / step);
    yield count;
  }
}

function lostShare(channel: Channel, region: number, kept: number): number {
  channel.compute(region);
  const { gains, count, omittedPower, fadedOutPower } = channel.model.paths;
  const powers = Float64Array.from(
    { length: count },
    (_, i) => gains[2 * i] ** 2 + gains[2 * i + 1] ** 2,
  ).sort();
  const sum = (some: Float64Array): number => some.reduce((total, power) => total + power, omittedPower);
  return sum(powers.subarray(0, Math.max(0, count - kept))) / (sum(powers) + fadedOutPower) || 0;
}

function strongestFor(
  channels: readonly Channel[],
  moments: readonly MomentCost[],
  load: number,
): Forecast['strongest'] {
  const most = Math.max(...moments.flatMap(({ links }) => links.map(({ paths }) => paths)));
  for (const paths of countsUnder(most)) {
    if (loadOf(heaviestOf(moments, paths), paths) > load) continue;
    const shares = moments.flatMap(({ region, links }) =>
      channels.map((channel, i) => (links[i].paths > paths ? lostShare(channel, region, paths) : 0)),
    );
    return { paths, lostPowerShare: Math.max(...shares) };
  }
  return null;
}

/** Judges rehearsed moments. `startS` is the scenario's. */
export function forecastOf(
  channels: readonly Channel[],
  moments: readonly MomentCost[],
  startS: number,
  { cores, threads: asked }: Allowance,
): Forecast {
  const heaviest = heaviestOf(moments);
  const load = loadOf(heaviest);
  const threads =
    asked ?? clamp(Math.ceil(load / EASY_SHARE), 1, Math.min(Math.ceil(cores), MOST_CHOSEN_THREADS));
  const usedCores = Math.min(threads, cores);
  const capacity = USABLE_SHARE * usedCores;
  const tooHeavy = load > capacity;
  return {
    load,
    timeS: startS + channels[0].middleS(heaviest.region),
    paths: heaviest.links.reduce((sum, { paths }) => sum + paths, 0),
    threads,
    capacity,
    tooHeavy,
    strongest: tooHeavy ? strongestFor(channels, moments, EASY_SHARE * usedCores) : null,
  };
}
