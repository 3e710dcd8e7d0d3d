// Figure 5.5.
import type { Figure, StudyOptions } from '../../api/estimate.ts';
import type { Support } from '../../core/estimation/lattice.ts';
import { EmulatedLink } from '../../core/lte/emulated-link.ts';
import { Ofdm } from '../../core/lte/ofdm.ts';
import type { Hypotheses } from '../../core/lte/pilot-estimates.ts';
import { RayleighSource } from '../../core/lte/rayleigh-source.ts';
import { drawRayleigh, type Tap, writeResponse } from '../../core/lte/rayleigh.ts';
import type { ResourceGrid } from '../../core/lte/resource-grid.ts';
import { dopplerHzAt, supportOf } from '../../core/lte/support.ts';
import { Random } from '../../core/math/random.ts';
import {
  aliasingWarnings,
  type Arrival,
  hypothesesWithin,
  lossCell,
  lossPlot,
  ReceiverComparison,
} from './receivers.ts';
import { countTo, distinct, RECEIVERS, type Study } from './study.ts';

type Options = StudyOptions<'iterations'>;
type Propagation = (symbols: Float64Array, taps: Tap[]) => Omit<Arrival, 'support'>;

const TARGET_PER = 0.1;

const supportAt = (speedKmh: number, { carrierHz, delayNs }: Options): Support =>
  supportOf(dopplerHzAt(speedKmh, carrierHz), delayNs);

const hypothesesOf = (options: Options): Hypotheses =>
  hypothesesWithin(supportAt(options.maxSpeedKmh, { ...options, delayNs: options.maxDelayNs }), options);

function throughEmulator(grid: ResourceGrid, options: Options): Propagation {
  const ofdm = new Ofdm(grid);
  const source = new RayleighSource(ofdm, supportAt(Math.max(...options.speedsKmh), options));
  const link = new EmulatedLink(grid, ofdm, source);
  return (symbols, taps) => {
    source.taps = taps;
    link.send(symbols, 0);
    return link;
  };
}

/** y = g·d, as (5.3) assumes. */
function onGrid({ lattice }: ResourceGrid): Propagation {
  const [channel, received] = [0, 1].map(() => new Float64Array(2 * lattice.size));
  return (symbols, taps) => {
    writeResponse(taps, lattice, channel);
    for (let at = 0; at < channel.length; at += 2) {
      received[at] = channel[at] * symbols[at] - channel[at + 1] * symbols[at + 1];
      received[at + 1] = channel[at] * symbols[at + 1] + channel[at + 1] * symbols[at];
    }
    return { received, channel };
  };
}

export const iterationsStudy: Study<Options> = {
  batchFrames: 5,
  frames: (options) => distinct(options.speedsKmh).length * options.frames,

  prepare(options) {
    const comparison = new ReceiverComparison(options, hypothesesOf(options));
    const propagate = (options.channel === 'emulator' ? throughEmulator : onGrid)(comparison.grid, options);
    return (index, tally) => {
      const speedKmh = distinct(options.speedsKmh)[Math.floor(index / options.frames)];
      const random = (process: string): Random => new Random(options.seed, process, index % options.frames);
      const support = supportAt(speedKmh, options);
      const symbols = comparison.transmitter.transmit(random('payload'));
      const { received, channel } = propagate(symbols, drawRayleigh(support, random('channel')));
      comparison.receive({ received, channel, support }, random('noise'), tally, String(speedKmh));
    };
  },

  summarise(options, tally) {
    const speeds = distinct(options.speedsKmh);
    const needed = (speedKmh: number, receiver: 'adaptive' | 'largest'): Figure => ({
      key: `${receiver}IterationsAt${speedKmh}Kmh`,
      label: `Iterations for a PER below ${TARGET_PER} at ${speedKmh} km/h, ${RECEIVERS[receiver].toLowerCase()}`,
      unit: '',
      value:
        countTo(options.iterations).find(
          (i) => tally.mean(lossCell(String(speedKmh), receiver, i)) < TARGET_PER,
        ) ?? null,
    });
    return {
      figures: speeds.flatMap((speedKmh) => [needed(speedKmh, 'adaptive'), needed(speedKmh, 'largest')]),
      plots: speeds.map((speedKmh) =>
        lossPlot(
          `perAt${speedKmh}Kmh`,
          `PER at ${speedKmh} km/h`,
          tally,
          String(speedKmh),
          options.iterations,
        ),
      ),
      warnings: aliasingWarnings(hypothesesOf(options)),
    };
  },
};
