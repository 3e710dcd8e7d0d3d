// Figures 5.6 to 5.9. Every set of hypotheses sees the same frames, so that chance moves their errors together.
import type { StudyAxis, StudyCurve, StudyOptions, StudyPlot } from '../../api/estimate.ts';
import {
  dimensionSteps,
  drawFlatFading,
  FINE_STEPS,
  type FlatFrame,
  FlatHypothesis,
  FlatObservation,
} from '../../core/estimation/flat-channel.ts';
import { leastBound } from '../../core/estimation/hypothesis-test.ts';
import { addNoise, meanSquareError } from '../../core/estimation/signals.ts';
import { dopplerHzAt, supportOf } from '../../core/lte/support.ts';
import { Random } from '../../core/math/random.ts';
import { dbToPower, powerToDb } from '../../core/math/units.ts';
import {
  countTo,
  distinct,
  DOPPLER_AXIS,
  type Findings,
  MSE_AXIS,
  type Simulation,
  type Study,
  WIENER_BOUND,
} from './study.ts';
import type { Tally } from './tally.ts';

type Options = StudyOptions<'hypotheses'>;

/** A hypothesis, and what it made of the current frame. Many sets share it. */
interface Candidate {
  hypothesis: FlatHypothesis;
  bound: number;
  error: number | undefined;
}

const DIM_MAX = 'Dim. max';
const DIM_MID = 'Dim. mid';
/** The set of one hypothesis. */
const MAX_SUPPORT = '1';
const BINS_SHOWN = 5;
const BOUND_POINTS_PER_BIN = 4;
const COUNT_AXIS: StudyAxis = { label: 'Number of hypotheses', unit: '' };

const frameOf = ({ symbols, pilotSpacing, snrDb }: Options): FlatFrame => ({
  symbols,
  pilotSpacing,
  noisePower: dbToPower(-snrDb),
});
const maxDopplerOf = (options: Options): number =>
  supportOf(dopplerHzAt(options.maxSpeedKmh, options.carrierHz), 0).doppler;
const inBin = (set: string | number, bin: number): string => `${set} in ${bin}`;

function prepare(options: Options): Simulation {
  const [frame, maxDoppler] = [frameOf(options), maxDopplerOf(options)];
  const observation = new FlatObservation(frame, maxDoppler);
  const candidates = new Map<number, Candidate>();
  const candidateAt = (share: number): Candidate => {
    const candidate = candidates.get(share) ?? {
      hypothesis: new FlatHypothesis(observation, share * maxDoppler),
      bound: Infinity,
      error: undefined,
    };
    candidates.set(share, candidate);
    return candidate;
  };
  const { dimMax, dimMid } = dimensionSteps(frame, maxDoppler);
  const sets = [
    ...countTo(options.maxHypotheses).map((count) => ({
      name: String(count),
      shares: countTo(count).map((a) => a / count),
    })),
    { name: DIM_MAX, shares: dimMax },
    { name: DIM_MID, shares: dimMid },
  ].map(({ name, shares }) => ({ name, members: shares.map(candidateAt) }));

  const { pilots } = observation;
  const [channel, estimate] = [0, 1].map(() => new Float64Array(2 * frame.symbols));
  const observed = new Float64Array(2 * pilots.length);
  return (index, tally) => {
    const random = new Random(options.seed, 'flat channel', index);
    const share = random.uniform();
    drawFlatFading(share * maxDoppler, random, channel);
    pilots.forEach((m, k) => observed.set(channel.subarray(2 * m, 2 * m + 2), 2 * k));
    addNoise(observed, frame.noisePower, new Random(options.seed, 'noise', index));
    observation.read(observed);
    for (const candidate of candidates.values()) {
      candidate.bound = candidate.hypothesis.bound();
      candidate.error = undefined;
    }
    const bin = Math.ceil(share * options.bins);
    const errors = sets.map(({ name, members }) => {
      const chosen = leastBound(members, ({ bound }) => bound);
      if (chosen.error === undefined) {
        chosen.hypothesis.estimate(estimate);
        chosen.error = meanSquareError(estimate, channel);
      }
      tally.add(name, chosen.error);
      tally.add(inBin(name, bin), chosen.error);
      return chosen.error;
    });
    tally.addPair(inBin(MAX_SUPPORT, bin), errors[0], inBin(DIM_MID, bin), errors[sets.length - 1]);
  };
}

function wienerBoundDb(options: Options, bin: number): number {
  const observation = new FlatObservation(frameOf(options), maxDopplerOf(options));
  const bounds = countTo(BOUND_POINTS_PER_BIN).map((point) => {
    const share = (bin - (point - 0.5) / BOUND_POINTS_PER_BIN) / options.bins;
    return new FlatHypothesis(observation, share * maxDopplerOf(options)).wienerBound;
  });
  return powerToDb(bounds.reduce((sum, bound) => sum + bound) / bounds.length);
}

function summarise(options: Options, tally: Tally): Findings {
  const maxDoppler = maxDopplerOf(options);
  const { dimensions, dimMax, dimMid } = dimensionSteps(frameOf(options), maxDoppler);
  const counts = countTo(options.maxHypotheses);
  const optimum = counts.reduce((best, count) =>
    tally.mean(String(count)) < tally.mean(String(best)) ? count : best,
  );
  const bins = countTo(options.bins);
  const binDoppler = (bin: number): number => (bin / options.bins) * maxDoppler;
  const supports = (name: string, style: StudyCurve['style'], shares: number[]): StudyCurve => ({
    ...{ name, style },
    points: shares.map((share) => ({
      x: share * maxDoppler,
      value: dimensions[Math.max(0, Math.round(share * FINE_STEPS) - 1)],
    })),
  });
  const single = (name: string, set: string, x: number): StudyCurve => ({
    name,
    style: 'points',
    points: [{ x, ...tally.levelDb(set) }],
  });
  const overBins = (name: string, set: string | number): StudyCurve => ({
    name,
    points: bins.map((bin) => ({ x: binDoppler(bin), ...tally.levelDb(inBin(set, bin)) })),
  });
  const stepEnds = distinct(dimMax.flatMap((share, i) => [(dimMax[i - 1] ?? 0) + 1 / FINE_STEPS, share]));
  const shownBins = distinct(
    countTo(BINS_SHOWN).map((i) => Math.max(1, Math.round(((i - 1) * options.bins) / (BINS_SHOWN - 1)))),
  );
  const plots: StudyPlot[] = [
    {
      ...{
        id: 'dimensions',
        title: 'Dimension of each support',
        x: DOPPLER_AXIS,
        y: { label: 'Dimension', unit: '' },
      },
      curves: [
        supports('Dimension', 'steps', stepEnds),
        supports(DIM_MAX, 'points', dimMax),
        supports(DIM_MID, 'points', dimMid),
      ],
    },
    {
      ...{ id: 'mseByCount', title: 'MSE against the number of hypotheses', x: COUNT_AXIS, y: MSE_AXIS },
      curves: [
        { name: 'Uniform', points: counts.map((x) => ({ x, ...tally.levelDb(String(x)) })) },
        single('Max support', MAX_SUPPORT, 1),
        single(DIM_MAX, DIM_MAX, dimMax.length),
        single(DIM_MID, DIM_MID, dimMid.length),
      ],
    },
    {
      ...{ id: 'mseByDoppler', title: 'MSE against the Doppler support', x: DOPPLER_AXIS, y: MSE_AXIS },
      curves: [
        overBins('Max support', MAX_SUPPORT),
        overBins(`Uniform, ${optimum}`, optimum),
        overBins(DIM_MAX, DIM_MAX),
        overBins(DIM_MID, DIM_MID),
        {
          name: WIENER_BOUND,
          style: 'reference',
          points: bins.map((bin) => ({ x: binDoppler(bin), value: wienerBoundDb(options, bin) })),
        },
      ],
    },
    {
      ...{
        id: 'mseByCountAndSpeed',
        title: 'MSE against the number of hypotheses, by speed',
        x: COUNT_AXIS,
        y: MSE_AXIS,
      },
      curves: shownBins.map((bin) => ({
        name: `${[bin - 1, bin].map((edge) => Number(((edge * options.maxSpeedKmh) / options.bins).toPrecision(3))).join(' to ')} km/h`,
        points: counts.map((x) => ({ x, ...tally.levelDb(inBin(x, bin)) })),
      })),
    },
  ];
  const figures = [
    { key: 'optimumCount', label: 'Best number of uniform hypotheses', unit: '', value: optimum },
    { key: 'dimMidCount', label: `Hypotheses of "${DIM_MID}"`, unit: '', value: dimMid.length },
    {
      ...{
        key: 'lowDopplerGainDb',
        label: `Gain of "${DIM_MID}" over the largest support in the first bin`,
        unit: 'dB',
      },
      ...tally.gainDb(inBin(MAX_SUPPORT, 1), inBin(DIM_MID, 1)),
    },
  ];
  const empty = bins.filter((bin) => tally.count(inBin(MAX_SUPPORT, bin)) === 0).length;
  return {
    figures,
    plots,
    warnings: empty > 0 ? [`no frame fell into ${empty} of the ${options.bins} bins; use more frames`] : [],
  };
}

export const hypothesesStudy: Study<Options> = {
  batchFrames: 100,
  frames: ({ frames }) => frames,
  prepare,
  summarise,
};
