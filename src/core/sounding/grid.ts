import type { Design } from '../basis/design.ts';
import { dbToAmplitude } from '../math/units.ts';
import { ScenarioProblem } from '../scenario/problem.ts';

const USUAL = { tones: 128, periodsPerSnapshot: 8, stretchSnapshots: 512 };
export const MIN_STRETCH_SNAPSHOTS = 32;
const MAX_WINDOW_PERIODS = 24;
/** The largest Doppler shift, as a share of the snapshot rate. */
const MAX_DOPPLER_SHARE = 0.4;
/** How far the sounder's own error stays under the emulator's target. */
const MARGIN_DB = 35;

/** Where the sounder samples the transfer function g(t, f). */
export interface SoundingGrid {
  sampleRateHz: number;
  periodSamples: number;
  /** Tone q lies at (firstTone + q)·toneSpacingHz from the carrier. */
  tones: number;
  firstTone: number;
  toneSpacingHz: number;
  /** Periods of the signal that make one snapshot. */
  windowPeriods: number;
  snapshotSamples: number;
  /** Snapshots in a stretch: the time over which the channel counts as stationary. */
  stretchSnapshots: number;
}

export const powerOfTwoFrom = (least: number): number => 2 ** Math.ceil(Math.log2(least) - 1e-9);
const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** Interpolating a tone between 2k periods misses at most  C(2k, k)/4ᵏ·sin²ᵏ(π·cycles)  of it. */
function windowPeriodsFor(cyclesPerPeriod: number, allowed: number): number | undefined {
  if (cyclesPerPeriod > MAX_DOPPLER_SHARE) return undefined;
  for (let periods = 2, missed = 1; periods <= MAX_WINDOW_PERIODS; periods += 2) {
    missed *= ((periods - 1) / periods) * Math.sin(Math.PI * cyclesPerPeriod) ** 2;
    if (missed <= allowed) return periods;
  }
  return undefined;
}

/** A period that holds the delay window, and snapshots that follow the Doppler window. */
export function soundingGrid(design: Design, durationS: number): SoundingGrid {
  const { sampleRateHz, bandwidthHz, maxDopplerHz } = design;
  const band = bandwidthHz / sampleRateHz;
  const shortest = powerOfTwoFrom(Math.max(1.25 * design.taps, 16 / band));
  const allowed = dbToAmplitude(design.errorTargetDb - MARGIN_DB);
  const usual = Math.max(shortest, powerOfTwoFrom((0.75 * USUAL.tones) / band));
  for (let periodSamples = usual; periodSamples >= shortest; periodSamples /= 2) {
    const windowPeriods = windowPeriodsFor((maxDopplerHz * periodSamples) / sampleRateHz, allowed);
    if (!windowPeriods) continue;
    let snapshotSamples = Math.floor(
      Math.min(USUAL.periodsPerSnapshot * periodSamples, (MAX_DOPPLER_SHARE * sampleRateHz) / maxDopplerHz),
    );
    // Snapshots then visit every place within a region, its edges included.
    while (commonDivisor(snapshotSamples, design.regionSamples) > 1) snapshotSamples--;
    const fitting = (durationS * sampleRateHz - windowPeriods * periodSamples) / snapshotSamples;
    const stretchSnapshots = 2 ** Math.floor(Math.log2(Math.max(MIN_STRETCH_SNAPSHOTS, fitting)));
    const tones = Math.floor(band * periodSamples + 1e-9);
    return {
      ...{ sampleRateHz, periodSamples, tones, windowPeriods, snapshotSamples },
      firstTone: -Math.floor(tones / 2),
      toneSpacingHz: sampleRateHz / periodSamples,
      stretchSnapshots: Math.min(USUAL.stretchSnapshots, stretchSnapshots),
    };
  }
  const windows = `${Math.round(design.maxDelayNs)} ns and ±${Math.round(maxDopplerHz)} Hz`;
  throw new ScenarioProblem(
    ['emulator'],
    `a channel of ${windows} changes too much within its own delay to be sounded`,
  );
}

export const windowSamplesOf = (grid: SoundingGrid): number => grid.windowPeriods * grid.periodSamples;

/** The sample, counted from the scenario's start, at which a snapshot is taken. */
export const snapshotSample = (grid: SoundingGrid, snapshot: number): number =>
  windowSamplesOf(grid) / 2 + snapshot * grid.snapshotSamples;

/** How many whole stretches fit in a time. */
export function stretchesIn(grid: SoundingGrid, durationS: number): number {
  const snapshots = (durationS * grid.sampleRateHz - windowSamplesOf(grid)) / grid.snapshotSamples;
  return Math.max(0, Math.floor(snapshots / grid.stretchSnapshots));
}

export const stretchMiddleS = (grid: SoundingGrid, stretch: number): number =>
  snapshotSample(grid, (stretch + 0.5) * grid.stretchSnapshots - 0.5) / grid.sampleRateHz;
