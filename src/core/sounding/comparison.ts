import type { ChannelModel } from '../propagation/path-set.ts';
import { meanPower } from './alignment.ts';
import { DirectSum } from './direct-sum.ts';
import { snapshotSample, type SoundingGrid, stretchMiddleS } from './grid.ts';
import { type Profiles, ScatteringEstimator } from './scattering.ts';
import { kFactorDb, OverallSpread, rmsSpread } from './statistics.ts';

/** The share of the circle of delays that is read as lying before the earliest path. */
const LEAD_SHARE = 1 / 8;

export interface Spreads {
  delayNs: number;
  dopplerHz: number;
}

export interface StretchStatistics {
  profiles: Profiles;
  spreads: Spreads;
  power: number;
  kFactorDb: number;
}

export function firstDelayBin({ delay }: ScatteringEstimator, baseDelayNs: number): number {
  return Math.floor(baseDelayNs / delay.binWidth - LEAD_SHARE * delay.bins);
}

export function spreadsOf(
  estimator: ScatteringEstimator,
  profiles: Profiles,
  baseDelayNs: number,
  noisePower: number,
): Spreads {
  const { delay, doppler } = estimator;
  return {
    delayNs: rmsSpread(profiles.delay, delay, firstDelayBin(estimator, baseDelayNs), noisePower),
    dopplerHz: rmsSpread(profiles.doppler, doppler, -doppler.bins / 2, noisePower),
  };
}

/** The statistics of one transfer function, intended or measured. */
export class Side {
  readonly stretches: StretchStatistics[] = [];
  /** The scattering function of the stretch that is meant to be the strongest. */
  readonly strongest: Float64Array;
  readonly delaySpread: OverallSpread;
  readonly dopplerSpread: OverallSpread;

  constructor(
    private readonly estimator: ScatteringEstimator,
    private readonly noisePower: number,
  ) {
    this.strongest = new Float64Array(estimator.scattering.length);
    this.delaySpread = new OverallSpread(estimator.delay);
    this.dopplerSpread = new OverallSpread(estimator.doppler);
  }

  add(responses: Float64Array, baseDelayNs: number, isStrongest: boolean): void {
    const { estimator, noisePower } = this;
    const profiles = estimator.estimate(responses);
    if (isStrongest) this.strongest.set(estimator.scattering);
    this.delaySpread.add(profiles.delay, baseDelayNs, noisePower);
    this.dopplerSpread.add(profiles.doppler, 0, noisePower);
    const spreads = spreadsOf(estimator, profiles, baseDelayNs, noisePower);
    this.stretches.push({ profiles, spreads, power: meanPower(responses), kFactorDb: kFactorDb(responses) });
  }
}

/** Holds measured snapshots against the model's own paths at the same instants, a stretch at a time. */
export class Comparison {
  readonly estimator: ScatteringEstimator;
  readonly intended: Side;
  readonly measured: Side;
  readonly stretches: { timeS: number; baseDelayNs: number; errorPower: number }[] = [];
  strongestStretch = 0;
  private readonly directSum: DirectSum;
  private readonly responses: Float64Array;

  /** `noisePower` is that of one measured value of g. */
  constructor(
    readonly grid: SoundingGrid,
    private readonly model: ChannelModel,
    noisePower: number,
  ) {
    this.estimator = new ScatteringEstimator(grid);
    this.intended = new Side(this.estimator, 0);
    this.measured = new Side(this.estimator, noisePower);
    this.directSum = new DirectSum(grid, model.paths);
    this.responses = new Float64Array(2 * grid.tones * grid.stretchSnapshots);
  }

  /** The next stretch, as g[snapshot, tone]. */
  add(measured: Float64Array): void {
    const { grid, model, responses, stretches } = this;
    let baseDelayNs = 0;
    for (let m = 0; m < grid.stretchSnapshots; m++) {
      model.update(snapshotSample(grid, stretches.length * grid.stretchSnapshots + m) / grid.sampleRateHz);
      this.directSum.write(responses.subarray(2 * m * grid.tones));
      if (m === grid.stretchSnapshots / 2) baseDelayNs = model.paths.baseDelayNs;
    }
    let errorPower = 0;
    for (let i = 0; i < responses.length; i++) errorPower += (measured[i] - responses[i]) ** 2;
    errorPower /= responses.length / 2;

    const isStrongest =
      meanPower(responses) > (this.intended.stretches.at(this.strongestStretch)?.power ?? -1);
    if (isStrongest) this.strongestStretch = stretches.length;
    this.intended.add(responses, baseDelayNs, isStrongest);
    this.measured.add(measured, baseDelayNs, isStrongest);
    stretches.push({ timeS: stretchMiddleS(grid, stretches.length), baseDelayNs, errorPower });
  }
}
