import type { StudyOptions, StudyPlot } from '../../api/estimate.ts';
import type { Support } from '../../core/estimation/lattice.ts';
import { addNoise, meanSquareError } from '../../core/estimation/signals.ts';
import { WienerFilter } from '../../core/estimation/wiener-filter.ts';
import { DownlinkReceiver, DownlinkTransmitter, type Estimator } from '../../core/lte/downlink.ts';
import {
  type Hypotheses,
  interpolatePilots,
  observePilots,
  selectSupport,
} from '../../core/lte/pilot-estimates.ts';
import { ResourceGrid } from '../../core/lte/resource-grid.ts';
import { dopplerHzOf, PILOT_DOPPLER_LIMIT_HZ } from '../../core/lte/support.ts';
import type { Random } from '../../core/math/random.ts';
import { dbToPower } from '../../core/math/units.ts';
import { countTo, type Receiver, RECEIVERS } from './study.ts';
import type { Tally } from './tally.ts';

type LinkOptions = StudyOptions<'iterations'> | StudyOptions<'scenario'>;

/** One frame after the channel, without noise, and the truth about that channel. */
export interface Arrival {
  received: Float64Array;
  channel: Float64Array;
  support: Support;
}

export interface Reception {
  chosen: Support;
  /** Over the whole grid, from the pilots alone. */
  errors: Partial<Record<Receiver, number>>;
}

export const RECEIVER_KEYS = Object.keys(RECEIVERS) as Receiver[];

/** The share of a frame's packets that are still lost after an iteration. */
export const lossCell = (group: string, receiver: Receiver, iteration: number): string =>
  `${group} ${receiver} lost after ${iteration}`;

export const hypothesesWithin = (largest: Support, options: LinkOptions): Hypotheses => ({
  largest,
  dopplerCount: options.dopplerHypotheses,
  delayCount: options.delayHypotheses,
});

export function aliasingWarnings({ largest, dopplerCount }: Hypotheses): string[] {
  const hz = Math.round(dopplerHzOf(largest.doppler));
  if (dopplerCount === 1 || hz <= PILOT_DOPPLER_LIMIT_HZ + 0.5) return [];
  const limit = `the pilots tell Doppler shifts apart only up to ${Math.round(PILOT_DOPPLER_LIMIT_HZ)} Hz`;
  return [`the largest support is ${hz} Hz, but ${limit}; the test takes larger ones for smaller`];
}

/** A transmitter, and the adaptive receiver beside its baselines, all on the same frame and the same noise. */
export class ReceiverComparison {
  readonly grid: ResourceGrid;
  readonly transmitter: DownlinkTransmitter;
  private readonly receiver: DownlinkReceiver;
  private readonly filter: WienerFilter;
  private readonly observed: Float64Array;

  constructor(
    private readonly options: LinkOptions,
    private readonly hypotheses: Hypotheses,
  ) {
    this.grid = new ResourceGrid(options.resourceBlocks, options.subframes);
    this.transmitter = new DownlinkTransmitter(this.grid, options);
    this.receiver = new DownlinkReceiver(this.grid, options);
    this.filter = new WienerFilter(this.grid.lattice.size);
    this.observed = new Float64Array(2 * this.grid.lattice.size);
  }

  /** Adds the noise to the arrival, and counts each receiver's losses under `group`. */
  receive({ received, channel, support }: Arrival, noise: Random, tally: Tally, group: string): Reception {
    const { grid, options, hypotheses, observed } = this;
    const noisePower = dbToPower(-options.snrDb);
    addNoise(received, noisePower, noise);
    const chosen = selectSupport(grid, observePilots(grid, received, observed), noisePower, hypotheses);
    const errors: Reception['errors'] = {};
    const run = (receiver: Receiver, iterations: number, estimator: Estimator): void => {
      const measured: Estimator = (symbols) => {
        const estimate = estimator(symbols);
        errors[receiver] ??= meanSquareError(estimate, channel);
        return estimate;
      };
      const decodedIn = this.receiver.receive(received, noisePower, measured, { ...options, iterations });
      for (const iteration of countTo(options.iterations)) {
        const lost = decodedIn.filter((when, subframe) => when > iteration || !this.isIntact(subframe));
        tally.add(lossCell(group, receiver, iteration), lost.length / decodedIn.length);
      }
    };
    const wiener = (assumed: Support): Estimator => {
      const subspace = grid.lattice.subspace(assumed, noisePower);
      return (symbols) => this.filter.estimate(subspace, received, symbols, noisePower);
    };
    run('adaptive', options.iterations, wiener(chosen));
    run('largest', options.iterations, wiener(hypotheses.largest));
    run('known', options.iterations, wiener(support));
    run('leastSquares', 1, () => interpolatePilots(grid, observed));
    run('perfect', 1, () => channel);
    return { chosen, errors };
  }

  private isIntact(subframe: number): boolean {
    const sent = this.transmitter.subframes[subframe].payload;
    return Buffer.compare(sent, this.receiver.subframes[subframe].payload) === 0;
  }
}

export function lossPlot(
  id: string,
  title: string,
  tally: Tally,
  group: string,
  iterations: number,
): StudyPlot {
  return {
    ...{ id, title, x: { label: 'Iteration', unit: '' }, y: { label: 'PER', unit: '', scale: 'log' } },
    curves: RECEIVER_KEYS.map((receiver) => ({
      name: RECEIVERS[receiver],
      ...(receiver === 'perfect' && { style: 'reference' }),
      points: countTo(iterations).map((x) => ({ x, ...tally.rate(lossCell(group, receiver, x)) })),
    })),
  };
}
