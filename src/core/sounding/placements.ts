import { dpsProjection } from '../basis/dps.ts';
import { designOf, modelOf } from '../channel.ts';
import { TWO_PI } from '../math/units.ts';
import type { PathSet } from '../propagation/path-set.ts';
import type { Scenario } from '../scenario/schema.ts';
import { type Spreads, spreadsOf } from './comparison.ts';
import { type Dimension, type Profiles, type ScatteringEstimator, TAPERS } from './scattering.ts';
import { quantile } from './statistics.ts';

const BAND_SHARE = 0.99;
/** Beyond this many bins the tapers' responses are far under the sensitivity threshold. */
const REACH_BINS = 6;
const WIDTH = 2 * REACH_BINS;
const STEPS_PER_BIN = 64;

/** For each fraction of a bin: each taper's response in the bins round a path. */
function responseTable({ bins, tapers }: Dimension): Float64Array[] {
  return Array.from({ length: STEPS_PER_BIN + 1 }, (_, step) =>
    Float64Array.from({ length: TAPERS * WIDTH }, (_, i) => {
      const order = Math.floor(i / WIDTH);
      const offsetBins = (i % WIDTH) - REACH_BINS + 1 - step / STEPS_PER_BIN;
      return dpsProjection(tapers[order], order, offsetBins / bins);
    }),
  );
}

/**
 * What the estimator would find if the paths kept their delays and Doppler shifts for a stretch. Each path adds
 * the tapers' responses, with its phase, to the few bins round it, which is far quicker than sounding it.
 */
export class PathScattering {
  private readonly delayTable: Float64Array[];
  private readonly dopplerTable: Float64Array[];
  /** For each bin that a path has reached, an I,Q pair for each pair of tapers. */
  private readonly sums: Float64Array;
  private readonly reached = new Set<number>();

  constructor(private readonly estimator: ScatteringEstimator) {
    this.delayTable = responseTable(estimator.delay);
    this.dopplerTable = responseTable(estimator.doppler);
    this.sums = new Float64Array(2 * TAPERS ** 2 * estimator.scattering.length);
  }

  profilesOf(paths: PathSet): Profiles {
    for (let i = 0; i < paths.count; i++) this.addPath(paths, i);
    const { sums, estimator } = this;
    const [delay, doppler] = [
      new Float64Array(estimator.delay.bins),
      new Float64Array(estimator.doppler.bins),
    ];
    const rowLength = 2 * TAPERS ** 2 * doppler.length;
    for (const n of this.reached) {
      for (let p = 0, at = n * rowLength; p < doppler.length; p++) {
        let power = 0;
        for (const end = at + 2 * TAPERS ** 2; at < end; at++) power += sums[at] * sums[at];
        delay[n] += power;
        doppler[p] += power;
      }
      sums.fill(0, n * rowLength, (n + 1) * rowLength);
    }
    this.reached.clear();
    return { delay, doppler };
  }

  private addPath({ gains, baseDelayNs, excessDelaysNs, dopplersHz }: PathSet, path: number): void {
    const { sums } = this;
    const { delay, doppler, grid } = this.estimator;
    const delayNs = baseDelayNs + excessDelaysNs[path];
    // The tapers are centred on the middle of the tones, which need not be the carrier.
    const turnRad = (-TWO_PI * (grid.firstTone + (grid.tones - 1) / 2) * grid.toneSpacingHz * delayNs) / 1e9;
    const re = gains[2 * path] * Math.cos(turnRad) - gains[2 * path + 1] * Math.sin(turnRad);
    const im = gains[2 * path] * Math.sin(turnRad) + gains[2 * path + 1] * Math.cos(turnRad);
    const [delayBin, dopplerBin] = [delayNs / delay.binWidth, dopplersHz[path] / doppler.binWidth];
    const [n0, p0] = [Math.floor(delayBin), Math.floor(dopplerBin)];
    const overDelay = this.delayTable[Math.round((delayBin - n0) * STEPS_PER_BIN)];
    const overDoppler = this.dopplerTable[Math.round((dopplerBin - p0) * STEPS_PER_BIN)];
    for (let a = 0; a < WIDTH; a++) {
      const n = (n0 + a - REACH_BINS + 1) & (delay.bins - 1);
      this.reached.add(n);
      for (let b = 0; b < WIDTH; b++) {
        let at = 2 * TAPERS ** 2 * (n * doppler.bins + ((p0 + b - REACH_BINS + 1) & (doppler.bins - 1)));
        for (let j = a; j < overDelay.length; j += WIDTH) {
          for (let i = b; i < overDoppler.length; i += WIDTH) {
            const weight = overDelay[j] * overDoppler[i];
            sums[at++] += weight * re;
            sums[at++] += weight * im;
          }
        }
      }
    }
  }
}

export interface PlacementBand {
  placements: number;
  timesS: number[];
  low: Spreads[];
  high: Spreads[];
}

/** The range that holds 99 % of the RMS spreads over other seeds, which place the scatterers anew. */
export function placementBand(
  scenario: Scenario,
  linkIndex: number,
  estimator: ScatteringEstimator,
  { placements, timesS }: Pick<PlacementBand, 'placements' | 'timesS'>,
  onProgress: (share: number) => void,
): PlacementBand {
  const scattering = new PathScattering(estimator);
  const design = designOf(scenario, linkIndex);
  const drawn = timesS.map((): Spreads[] => []);
  for (let placement = 1; placement <= placements; placement++) {
    const seed = (scenario.seed % 2 ** 52) + placement;
    const model = modelOf({ ...scenario, seed }, linkIndex, design);
    timesS.forEach((timeS, i) => {
      model.update(timeS);
      drawn[i].push(spreadsOf(estimator, scattering.profilesOf(model.paths), model.paths.baseDelayNs, 0));
    });
    onProgress(placement / placements);
  }
  const edge = (share: number): Spreads[] =>
    drawn.map((spreads) => ({
      delayNs: quantile(
        spreads.map(({ delayNs }) => delayNs),
        share,
      ),
      dopplerHz: quantile(
        spreads.map(({ dopplerHz }) => dopplerHz),
        share,
      ),
    }));
  return { placements, timesS, low: edge((1 - BAND_SHARE) / 2), high: edge((1 + BAND_SHARE) / 2) };
}
