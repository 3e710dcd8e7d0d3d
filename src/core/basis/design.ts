import { dbToAmplitude, dbToPower, TWO_PI } from '../math/units.ts';
import type { ChannelDemand } from '../propagation/path-set.ts';
import { ScenarioProblem } from '../scenario/problem.ts';
import type { Scenario } from '../scenario/schema.ts';
import { filterLengthFor, safeOversampling } from './delay-filter.ts';
import { MAX_COMMON_DELAY_SAMPLES } from './frame.ts';
import { dimensionsFor } from './time-basis.ts';

export const MAX_TAPS = 1024;
export const MAX_REGION_SAMPLES = 131_072;
const MIN_REGION_SAMPLES = 32;
const HANN_TAPS = 8;
const FLOAT32_EPSILON = 2 ** -23;
/** The most Doppler cycles in a region for which a basis always exists. */
const MAX_CYCLES_PER_REGION = 8;
/** Keeps the tables regular for a channel that stands still. */
const MIN_DOPPLER_HZ = 1;

/** How far under the target each worst-case error is held, so that their sum meets it. */
const MARGIN_DB = { delayFilter: 3, timeBasis: 10, heldDelay: 10, driftRest: 6, rounding: 6 };

/** What the scenario's radio and target allow, whatever the channel. */
export interface Grid {
  carrierHz: number;
  bandwidthHz: number;
  sampleRateHz: number;
  errorTargetDb: number;
  /** M */
  regionSamples: number;
  filter: 'flat' | 'hann';
  filterTaps: number;
  /** The windows that the scenario sets, or else the widest possible. */
  delayLimitNs: number;
  dopplerLimitHz: number;
}

/** Every size of one link's emulator. */
export interface Design extends Grid {
  maxDelayNs: number;
  maxDopplerHz: number;
  /** L */
  taps: number;
  /** Dᵗ */
  dimensions: number;
  /** Whether the change of delay within a region is large enough to be projected too. */
  projectsDrift: boolean;
  /** Added to every delay, so that one which drifts below zero stays causal. */
  advanceSamples: number;
  /** From input to output for a path without delay. */
  latencySamples: number;
  maxCommonDelaySamples: number;
  coefficientBits: 16 | 32;
  streamBitsPerS: number;
}

export function designGrid({ radio, emulator }: Pick<Scenario, 'radio' | 'emulator'>): Grid {
  const { carrierHz, bandwidthHz, sampleRateHz = 2 * bandwidthHz } = radio;
  const { errorTargetDb, filter } = emulator;
  const regionSamples = Math.round((emulator.regionUs * sampleRateHz) / 1e6);
  if (regionSamples < MIN_REGION_SAMPLES || regionSamples > MAX_REGION_SAMPLES) {
    const range = `${MIN_REGION_SAMPLES} to ${MAX_REGION_SAMPLES}`;
    throw new ScenarioProblem(
      ['emulator', 'regionUs'],
      `gives ${regionSamples} samples; a region has ${range}`,
    );
  }

  const filterError = dbToPower(errorTargetDb - MARGIN_DB.delayFilter);
  const flatTaps =
    sampleRateHz > bandwidthHz ? filterLengthFor(bandwidthHz / 2 / sampleRateHz, filterError) : undefined;
  if (flatTaps === undefined) {
    const enoughHz = 1000 * Math.ceil((safeOversampling(filterError) * bandwidthHz) / 1000);
    const cause = `is too low for ${errorTargetDb} dB over ${bandwidthHz} Hz; use at least ${enoughHz}`;
    throw new ScenarioProblem(['radio', 'sampleRateHz'], cause);
  }
  const filterTaps = filter === 'hann' ? HANN_TAPS : flatTaps;

  const limit = (key: 'maxDelayNs' | 'maxDopplerHz', most: number, remedy: string): number => {
    const asked = emulator[key] ?? most;
    if (asked > most) throw new ScenarioProblem(['emulator', key], `can be at most ${most}; ${remedy}`);
    return asked;
  };
  const mostDelayNs = Math.floor(((MAX_TAPS - filterTaps) * 1e9) / sampleRateHz);
  const mostDopplerHz = Math.floor((MAX_CYCLES_PER_REGION * sampleRateHz) / regionSamples);
  return {
    ...{ carrierHz, bandwidthHz, sampleRateHz, errorTargetDb, regionSamples, filter, filterTaps },
    delayLimitNs: limit('maxDelayNs', mostDelayNs, `that fills all ${MAX_TAPS} taps`),
    dopplerLimitHz: limit('maxDopplerHz', mostDopplerHz, 'shorten regionUs for more'),
  };
}

/** Whether a delay's change within a region must be projected. Refuses one that a first-order term misses. */
function needsDriftTerm(grid: Grid, maxDopplerHz: number): boolean {
  const { bandwidthHz, carrierHz, errorTargetDb } = grid;
  // The phase that the change adds at the band's edge and a region's end.
  const halfRegionS = grid.regionSamples / grid.sampleRateHz / 2;
  const phaseRad = TWO_PI * (bandwidthHz / 2) * (maxDopplerHz / carrierHz) * halfRegionS;
  if (phaseRad ** 2 / 2 > dbToAmplitude(errorTargetDb - MARGIN_DB.driftRest)) {
    const cause = `is too long for delays that drift with ${Math.ceil(maxDopplerHz)} Hz at this carrier`;
    throw new ScenarioProblem(['emulator', 'regionUs'], `${cause}; shorten it, or raise errorTargetDb`);
  }
  return phaseRad > dbToAmplitude(errorTargetDb - MARGIN_DB.heldDelay);
}

/** Refuses a window so long, or a word so short, that rounding could miss the target. */
function checkRounding(grid: Grid, taps: number, dimensions: number, bits: number): void {
  const allowedPower = dbToPower(grid.errorTargetDb - MARGIN_DB.rounding);
  const band = grid.bandwidthHz / grid.sampleRateHz;
  if ((Math.PI * band * taps * FLOAT32_EPSILON) ** 2 > allowedPower) {
    const cause = `cannot be met over ${taps} taps, as delays are single precision; lower maxDelayNs`;
    throw new ScenarioProblem(['emulator', 'errorTargetDb'], cause);
  }
  const coefficients = taps * dimensions;
  // The largest value fills at least half the range. A function's mean square is about a third.
  const step = 2 ** (2 - bits);
  if ((band * 2 * coefficients * step ** 2) / 12 / 3 <= allowedPower) return;
  const cause = `${bits} bits cannot hold ${grid.errorTargetDb} dB over ${coefficients} coefficients; use 32`;
  throw new ScenarioProblem(['emulator', 'coefficientBits'], cause);
}

export function designLink(grid: Grid, emulator: Scenario['emulator'], demand: ChannelDemand): Design {
  const { sampleRateHz, regionSamples, errorTargetDb, filterTaps } = grid;
  const toSamples = (ns: number): number => Math.ceil((ns * sampleRateHz) / 1e9 - 1e-9);
  const maxDelayNs = emulator.maxDelayNs ?? Math.min(demand.delaySpreadNs, grid.delayLimitNs);
  const maxDopplerHz = Math.max(
    MIN_DOPPLER_HZ,
    emulator.maxDopplerHz ?? Math.min(demand.maxDopplerHz, grid.dopplerLimitHz),
  );
  const basisError = dbToPower(errorTargetDb - MARGIN_DB.timeBasis);
  const dimensions = dimensionsFor(regionSamples, maxDopplerHz / sampleRateHz, basisError);
  if (dimensions === undefined) {
    const cause = `cannot be met with Doppler shifts of ${Math.ceil(maxDopplerHz)} Hz; shorten regionUs`;
    throw new ScenarioProblem(['emulator', 'errorTargetDb'], cause);
  }

  const advanceSamples = Math.max(0, toSamples(-demand.minBaseDelayNs));
  const maxCommonDelaySamples = advanceSamples + toSamples(demand.maxBaseDelayNs);
  if (maxCommonDelaySamples > MAX_COMMON_DELAY_SAMPLES) {
    const cause = `a delay reaches ${maxCommonDelaySamples} samples; the limit is ${MAX_COMMON_DELAY_SAMPLES}`;
    throw new ScenarioProblem(['links'], `${cause}. Shorten the link or the run`);
  }

  const regionS = regionSamples / sampleRateHz;
  const taps = toSamples(maxDelayNs) + filterTaps;
  const { coefficientBits } = emulator;
  checkRounding(grid, taps, dimensions, coefficientBits);
  return {
    ...grid,
    ...{ maxDelayNs, maxDopplerHz, taps, dimensions, advanceSamples, maxCommonDelaySamples, coefficientBits },
    projectsDrift: demand.drift && needsDriftTerm(grid, maxDopplerHz),
    latencySamples: advanceSamples + filterTaps / 2 - 1,
    streamBitsPerS: (2 * taps * dimensions * coefficientBits) / regionS,
  };
}
