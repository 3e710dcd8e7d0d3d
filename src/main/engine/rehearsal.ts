import type { Channel } from '../../core/channel.ts';
import { clamp } from '../../core/math/units.ts';
import { SURVEY_INTERVAL_S } from '../../core/propagation/geometric-model.ts';
import { SURVEYS_KEPT } from '../../core/propagation/scattered-paths.ts';
import { WARM_UP_MS } from './warm-up.ts';

const MOMENTS = { everyS: 0.5, least: 8, most: 48 };
/** Spreads any number of moments evenly. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;
const STRETCH = { regions: 40, ms: 1 };
/** Above this load a stall or cold code could change a decision, so the moments are timed until they settle. */
const NOTABLE_LOAD = 0.5;
const SETTLED_SHARE = 0.9;
const LONGEST_MS = 3000;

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

/** With at most `strongestPaths` on each link. */
export const loadOf = ({ links }: MomentCost, strongestPaths = Infinity): number =>
  links.reduce(
    (sum, { paths, pathLoad, surveyLoad }) =>
      sum + surveyLoad + pathLoad * Math.min(1, strongestPaths / paths),
    0,
  );

export const heaviestLoad = (moments: readonly MomentCost[], strongestPaths?: number): number =>
  Math.max(...moments.map((moment) => loadOf(moment, strongestPaths)));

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
  const regionMs = (1000 * channel.design.regionSamples) / channel.design.sampleRateHz;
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
  const moments: MomentCost[] = [];
  for (let lastLoad = Infinity; ;) {
    for (let i = 0; i < count; i++) {
      const region = Math.floor(regions * ((0.5 + i * GOLDEN_STEP) % 1));
      const links = channels.map((channel, k) => timeStretch(channel, region, regions, moments[i]?.links[k]));
      moments[i] = { region, links };
      if (spentMs() > LONGEST_MS) return moments;
    }
    const load = heaviestLoad(moments);
    const isSettled = (load < NOTABLE_LOAD && lastLoad < Infinity) || load > SETTLED_SHARE * lastLoad;
    if (isSettled && spentMs() > WARM_UP_MS) return moments;
    lastLoad = load;
  }
}
