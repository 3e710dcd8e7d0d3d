import { type Budget, type BudgetInput, budgetInputSchema, type TermsDb } from '../../api/budget.ts';
import type { Plot } from '../../api/plot.ts';
import type { Selection } from '../../api/validate.ts';
import { type Design, designGrid, designLink } from '../../core/basis/design.ts';
import {
  dopplerOf,
  emulatorBudget,
  publishedBudget,
  rateReduction,
  regionSOf,
  sumOf,
  workReduction,
} from '../../core/budget/budget.ts';
import { dopplerRateHzPerS, heldDopplerAdvice } from '../../core/budget/scenario-budget.ts';
import { driftPhaseRad, longestHoldS, phaseError, worstTimeBias } from '../../core/budget/terms.ts';
import { designOf } from '../../core/channel.ts';
import { InputError } from '../../core/input-error.ts';
import { dbToPower } from '../../core/math/units.ts';
import { ScenarioProblem } from '../../core/scenario/problem.ts';
import { scenarioSchema } from '../../core/scenario/schema.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import { withSubject } from './selection.ts';
import { errorDb } from './verdict.ts';

const KMH_PER_MPS = 3.6;
const POINTS = 48;
const BAND_SHARES = [1, 0.4, 0.1];

function designFor(input: BudgetInput): Design {
  const { carrierHz, bandwidthHz, sampleRateHz, regionUs, errorTargetDb, coefficientBits, maxDelayNs } =
    input;
  const maxDopplerHz = dopplerOf(input.speedKmh / KMH_PER_MPS, carrierHz);
  const radio = scenarioSchema.shape.radio.parse({ carrierHz, bandwidthHz, sampleRateHz });
  const settings = scenarioSchema.shape.emulator.parse({ regionUs, errorTargetDb, coefficientBits });
  const emulator = { ...settings, maxDelayNs, maxDopplerHz };
  const demand = {
    delaySpreadNs: maxDelayNs,
    maxDopplerHz,
    minBaseDelayNs: 0,
    maxBaseDelayNs: 0,
    drift: true,
  };
  try {
    return designLink(designGrid({ radio, emulator }), emulator, demand);
  } catch (error) {
    if (!(error instanceof ScenarioProblem)) throw error;
    const key = String(error.path.at(-1));
    if (key !== 'maxDopplerHz') throw new InputError(error.message, { key });
    const cause = `gives a Doppler shift of ${Math.round(maxDopplerHz)} Hz, which ${error.message}`;
    throw new InputError(cause, { key: 'speedKmh' });
  }
}

/** The dissertation's figure 3.6: a design under a curve meets the target. */
function regionPlot(design: Design, dopplerHzPerS: number): Plot {
  const mostHzPerS = Math.max(400, 2 * dopplerHzPerS);
  const x = Array.from({ length: POINTS }, (_, i) => (mostHzPerS * (i + 1)) / POINTS);
  const heldMs = x.map((rate) => 1000 * longestHoldS(rate, dbToPower(design.errorTargetDb)));
  return {
    title: 'Longest region for a changing Doppler shift',
    x: { label: 'Change of the Doppler shift', unit: 'Hz/s', min: 0 },
    y: { label: 'Region', unit: 'ms', min: 0 },
    curves: [
      { name: 'This emulator', x, y: heldMs.map((ms) => 2 * ms) },
      { name: 'Held from the start', x, y: heldMs },
      {
        name: 'This design',
        x: [dopplerHzPerS],
        y: [1000 * regionSOf(design)],
        style: 'points',
        color: 'neutral',
      },
    ],
  };
}

/** The dissertation's figure 3.7, as cuts along the time. */
function narrowbandPlot(design: Design): Plot {
  const { maxDopplerHz, carrierHz, bandwidthHz, errorTargetDb } = design;
  const regionUs = 1e6 * regionSOf(design);
  const x = Array.from({ length: POINTS }, (_, i) => (regionUs * (i + 1)) / POINTS);
  const cuts = BAND_SHARES.map((share) => {
    const frequencyHz = (share * bandwidthHz) / 2;
    const y = x.map((us) =>
      errorDb(phaseError(driftPhaseRad(maxDopplerHz, carrierHz, frequencyHz, us / 1e6))),
    );
    return { name: `±${Number((frequencyHz / 1e6).toPrecision(3))} MHz`, x, y };
  });
  return {
    title: 'Error of a held delay, as published',
    x: { label: 'Time in the region', unit: 'µs', min: 0, max: regionUs },
    y: { label: 'Error', unit: 'dB' },
    curves: [
      ...cuts,
      {
        name: 'Target',
        x: [0, regionUs],
        y: [errorTargetDb, errorTargetDb],
        style: 'dashed',
        color: 'neutral',
      },
    ],
  };
}

const inDb = (terms: object): TermsDb =>
  Object.fromEntries(
    Object.entries({ ...terms, total: sumOf(terms) }).map(([name, power]) => [name, errorDb(power)]),
  );

/** Throws an InputError that says what to change if there is no such emulator at all. */
export function budgetOf(input: BudgetInput): Budget {
  const design = designFor(input);
  const { sampleRateHz, maxDopplerHz, regionSamples, taps, filterTaps, dimensions, streamBitsPerS } = design;
  const dopplerHzPerS = dopplerOf(input.accelerationMps2, design.carrierHz);
  const published = publishedBudget(design, dopplerHzPerS);
  const terms = emulatorBudget(design, dopplerHzPerS);
  const predictedErrorDb = errorDb(sumOf(terms));
  const meetsTarget = predictedErrorDb <= design.errorTargetDb;
  return {
    ...{ input, meetsTarget, predictedErrorDb },
    advice: meetsTarget ? [] : heldDopplerAdvice(design, dopplerHzPerS),
    publishedDb: inDb(published.terms),
    emulatorDb: inDb(terms),
    firstSampleDb: errorDb(worstTimeBias(regionSamples, maxDopplerHz / sampleRateHz, dimensions).firstSample),
    ...{ sampleRateHz, maxDopplerHz, regionSamples, taps, filterTaps, streamBitsPerS },
    timeDimensions: dimensions,
    frequencyDimensions: published.frequencyDimensions,
    frequencyBins: published.bins,
    rateReduction: rateReduction(design),
    workReduction: workReduction(design, input.paths, published.bins),
    plots: [regionPlot(design, dopplerHzPerS), narrowbandPlot(design)],
  };
}

/** What one link of a scenario asks of the emulator. */
export const budgetInputOf = (loaded: LoadedScenario, selection: Selection): Promise<BudgetInput> =>
  withSubject(loaded, selection, ({ scenario, linkIndex }) => {
    const { maxDelayNs, maxDopplerHz, carrierHz } = designOf(scenario, linkIndex);
    const mpsPerHz = 1 / dopplerOf(1, carrierHz);
    const short = (value: number): number => Number(value.toPrecision(5));
    return budgetInputSchema.parse({
      ...scenario.radio,
      ...scenario.emulator,
      maxDelayNs: short(maxDelayNs),
      speedKmh: short(Math.min(1e6, KMH_PER_MPS * mpsPerHz * maxDopplerHz)),
      accelerationMps2: short(Math.min(1e9, mpsPerHz * dopplerRateHzPerS(scenario, linkIndex))),
    });
  });
