import { regionSOf } from '../../core/budget/budget.ts';
import type { Channel } from '../../core/channel.ts';
import { clamp } from '../../core/math/units.ts';
import { SURVEY_INTERVAL_S } from '../../core/propagation/geometric-model.ts';
import { SURVEYS_KEPT } from '../../core/propagation/scattered-paths.ts';
import { WARM_UP_MS } from './warm-up.ts';

const MOMENTS = { everyS: 0.5, least: 8, most: 48 };
/** Spreads any number of moments evenly. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;
const STRETCH = { regions: 40, ms: 1 };
/** Cold code and stalls make a moment look heavy, so the heaviest counts only once it is timed this often. */
const TIMINGS = 3;
/** Very heavy scenarios get fewer moments and fewer timings. */
const LONGEST_MS = { spreading: 2000, all: 5000 };

/** One link at one moment. Loads are in cores. */
export interface LinkCost {
  paths: number;
  /** For tracing and projecting the paths. */
  pathLoad: number;
  /** For finding them, which keeping fewer does not spare. */
  surveyLoad: number;
}

export interface MomentCost {
  region: number;
  links: LinkCost[];
}

type Timed = MomentCost & { timings: number };

/** With at most `strongestPaths` on each link. */
export const loadOf = ({ links }: MomentCost, strongestPaths = Infinity): number =>
  links.reduce(
    (sum, { paths, pathLoad, surveyLoad }) =>
      sum + surveyLoad + pathLoad * Math.min(1, strongestPaths / paths),
    0,
  );

export const heaviestOf = <Moment extends MomentCost>(
  moments: readonly Moment[],
  strongestPaths?: number,
): Moment =>
  moments.reduce((most, each) => (loadOf(each, strongestPaths) > loadOf(most, strongestPaths) ? each : most));

function timeMs(channel: Channel, region: number): number {
  const startMs = performance.now();
  channel.compute(region);
  return performance.now() - startMs;
}

/** Work this long is often interrupted, so the processor's time caps it. Windows counts that in 16 ms steps. */
function timeLongMs(channel: Channel, region: number): number {
  const before = process.cpuUsage();
  const ms = timeMs(channel, region);
  const { user, system } = process.cpuUsage(before);
  return process.platform === 'win32' ? ms : Math.min(ms, (user + system) / 1000);
}

/** The least times count, because the machine's other work only ever adds to them. */
function timeStretch(channel: Channel, first: number, regions: number, before?: LinkCost): LinkCost {
  const jumpMs = timeLongMs(channel, first);
  let leastMs = Infinity;
  for (let i = 1, spentMs = 0; i <= STRETCH.regions && (i <= 2 || spentMs < STRETCH.ms); i++) {
    const ms = timeMs(channel, Math.min(first + i, regions - 1));
    leastMs = Math.min(leastMs, ms);
    spentMs += ms;
  }
  const regionMs = 1000 * regionSOf(channel.design);
  // A jump takes all its surveys at once.
  const surveyLoad = Math.max(0, jumpMs - leastMs) / SURVEYS_KEPT / (1000 * SURVEY_INTERVAL_S);
  return {
    paths: channel.model.paths.count,
    pathLoad: Math.min(leastMs / regionMs, before?.pathLoad ?? Infinity),
    surveyLoad: Math.min(surveyLoad, before?.surveyLoad ?? Infinity),
  };
}

/** Times short stretches from all over a run of `regions`. That also warms the code up. */
export function rehearse(channels: readonly Channel[], regions: number): MomentCost[] {
  const count = clamp(channels[0].middleS(regions) / MOMENTS.everyS, MOMENTS.least, MOMENTS.most);
  const startMs = performance.now();
  const spentMs = (): number => performance.now() - startMs;
  const moments: Timed[] = [];
  let last: Timed | undefined;
  const time = (moment: Timed): void => {
    // It must begin with a jump.
    if (moment === last)
      for (const channel of channels) channel.compute((moment.region + Math.floor(regions / 2)) % regions);
    moment.links = channels.map((channel, i) =>
      timeStretch(channel, moment.region, regions, moment.links[i]),
    );
    moment.timings++;
    last = moment;
  };

  for (let i = 0; i < count && spentMs() < LONGEST_MS.spreading; i++) {
    moments.push({ region: Math.floor(regions * ((0.5 + i * GOLDEN_STEP) % 1)), links: [], timings: 0 });
    time(moments[i]);
  }
  for (let i = 0; spentMs() < WARM_UP_MS; i++) time(moments[i % moments.length]);
  while (heaviestOf(moments).timings < TIMINGS && spentMs() < LONGEST_MS.all) time(heaviestOf(moments));
  return moments;
}
