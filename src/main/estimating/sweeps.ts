// Figures 5.3 and 5.4: one side of the support is swept and tested, and the other stays at its largest.
import type { Figure, StudyAxis, StudyOptions, StudyPlot } from '../../api/estimate.ts';
import type { Support } from '../../core/estimation/lattice.ts';
import { addNoise, meanSquareError } from '../../core/estimation/signals.ts';
import { WienerFilter } from '../../core/estimation/wiener-filter.ts';
import {
  type Hypotheses,
  observePilots,
  projectPilots,
  selectSupport,
} from '../../core/lte/pilot-estimates.ts';
import { drawRayleigh, wienerBound, writeResponse } from '../../core/lte/rayleigh.ts';
import { ResourceGrid } from '../../core/lte/resource-grid.ts';
import { dopplerHzAt, supportOf } from '../../core/lte/support.ts';
import { Random } from '../../core/math/random.ts';
import { dbToPower } from '../../core/math/units.ts';
import { countOf } from '../../formats/text/wording.ts';
import { aliasingWarnings } from './receivers.ts';
import {
  distinct,
  DOPPLER_AXIS,
  type Findings,
  MSE_AXIS,
  RECEIVERS,
  type Study,
  WIENER_BOUND,
} from './study.ts';
import type { Tally } from './tally.ts';

type Options = StudyOptions<'doppler'> | StudyOptions<'delay'>;

interface Sweep {
  side: 'doppler' | 'maxDelay';
  axis: StudyAxis;
}

const CURVES = ['adaptive', 'largest', 'known', 'leastSquares'] as const;

function hypothesesOf(options: Options): Hypotheses {
  return {
    largest: supportOf(dopplerHzAt(options.maxSpeedKmh, options.carrierHz), options.maxDelayNs),
    dopplerCount: 'dopplerHypotheses' in options ? options.dopplerHypotheses : 1,
    delayCount: 'delayHypotheses' in options ? options.delayHypotheses : 1,
  };
}

function supportAt({ side }: Sweep, options: Options, point: number): Support {
  const { largest } = hypothesesOf(options);
  return { ...largest, [side]: largest[side] * (point / (options.points - 1)) };
}

const cell = (subframes: number, snrDb: number, point: number, curve: string): string =>
  `${subframes} ${snrDb} ${point} ${curve}`;

function simulation(
  sweep: Sweep,
  options: Options,
  subframes: number,
): (frame: number, tally: Tally) => void {
  const hypotheses = hypothesesOf(options);
  const grid = new ResourceGrid(options.resourceBlocks, subframes);
  const { lattice, pilots, pilotElements } = grid;
  const filter = new WienerFilter(lattice.size);
  const [channel, received, observed, projected] = [0, 1, 2, 3].map(() => new Float64Array(2 * lattice.size));
  const noise = new Float64Array(2 * pilotElements.length);
  return (index, tally) => {
    const [point, frame] = [Math.floor(index / options.frames), index % options.frames];
    const known = supportAt(sweep, options, point);
    const keys = [options.seed, sweep.side, point, frame];
    writeResponse(drawRayleigh(known, new Random(...keys, 'channel')), lattice, channel);
    const bound = frame === 0 ? wienerBound(grid, known) : undefined;
    for (const snrDb of distinct(options.snrDb)) {
      const noisePower = dbToPower(-snrDb);
      addNoise(noise.fill(0), noisePower, new Random(...keys, 'noise'));
      pilotElements.forEach((element, i) => {
        const [at, { means }] = [2 * element, pilots];
        received[at] = channel[at] * means[at] - channel[at + 1] * means[at + 1] + noise[2 * i];
        received[at + 1] = channel[at] * means[at + 1] + channel[at + 1] * means[at] + noise[2 * i + 1];
      });
      const errorOf = (support: Support): number => {
        const estimate =
          options.estimator === 'wiener'
            ? filter.estimate(lattice.subspace(support, noisePower), received, pilots, noisePower)
            : projectPilots(grid, observed, support, noisePower, projected);
        return meanSquareError(estimate, channel, pilotElements);
      };
      observePilots(grid, received, observed);
      const errors = {
        adaptive: errorOf(selectSupport(grid, observed, noisePower, hypotheses)),
        largest: errorOf(hypotheses.largest),
        known: errorOf(known),
        leastSquares: meanSquareError(observed, channel, pilotElements),
      };
      const key = (curve: string): string => cell(subframes, snrDb, point, curve);
      for (const curve of CURVES) tally.add(key(curve), errors[curve]);
      tally.addPair(key('largest'), errors.largest, key('adaptive'), errors.adaptive);
      if (bound) tally.add(key('bound'), bound(noisePower));
    }
  };
}

function summarise(sweep: Sweep, options: Options, tally: Tally): Findings {
  const figures: Figure[] = [];
  const plots: StudyPlot[] = [];
  for (const subframes of distinct(options.subframes)) {
    for (const snrDb of distinct(options.snrDb)) {
      const id = `${subframes}Subframes${snrDb}Db`;
      const condition = `${countOf(subframes, 'subframe')}, SNR ${snrDb} dB`;
      const points = (curve: string): StudyPlot['curves'][number]['points'] =>
        Array.from({ length: options.points }, (_, point) => ({
          x: supportAt(sweep, options, point)[sweep.side],
          ...tally.levelDb(cell(subframes, snrDb, point, curve)),
        }));
      plots.push({
        ...{ id: `mse${id}`, title: `MSE on the pilots, ${condition}`, x: sweep.axis, y: MSE_AXIS },
        curves: [
          ...CURVES.map((curve) => ({ name: RECEIVERS[curve], points: points(curve) })),
          { name: WIENER_BOUND, style: 'reference', points: points('bound') },
        ],
      });
      const gains = Array.from({ length: options.points }, (_, point) =>
        tally.gainDb(cell(subframes, snrDb, point, 'largest'), cell(subframes, snrDb, point, 'adaptive')),
      );
      figures.push({
        ...{ key: `gainDbAt${id}`, label: `Most gain over the largest subspace, ${condition}`, unit: 'dB' },
        ...gains.reduce((most, gain) => ((gain.value ?? 0) > (most.value ?? 0) ? gain : most)),
      });
    }
  }
  return { figures, plots, warnings: aliasingWarnings(hypothesesOf(options)) };
}

function sweepStudy(sweep: Sweep): Study<Options> {
  return {
    batchFrames: 50,
    frames: (options) => options.points * options.frames,
    prepare(options) {
      const simulations = distinct(options.subframes).map((subframes) =>
        simulation(sweep, options, subframes),
      );
      return (frame, tally) => simulations.forEach((simulate) => simulate(frame, tally));
    },
    summarise: (options, tally) => summarise(sweep, options, tally),
  };
}

export const dopplerStudy = sweepStudy({
  side: 'doppler',
  axis: DOPPLER_AXIS,
});

export const delayStudy = sweepStudy({
  side: 'maxDelay',
  axis: { label: 'Delay support θ', unit: 'cycles per subcarrier' },
});
