// What `import … from 'fadebench'` gives. Every later release has to keep it, so it hands out no internals.
import { Channel } from './channel.ts';
import { InputError } from './input-error.ts';
import { powerToDb } from './math/units.ts';
import type { PathSet } from './propagation/path-set.ts';
import { checkScenario, linkIndexOf } from './scenario/check.ts';
import { ScenarioProblem } from './scenario/problem.ts';
import { type Scenario, type ScenarioInput, scenarioSchema } from './scenario/schema.ts';
import { timingOf } from './scenario/span.ts';
import { createConvolver } from './signal/convolver.ts';

export { InputError, type ScenarioInput };

/** One path at one moment. Gain and phase include the antennas. */
export interface Path {
  delayNs: number;
  dopplerHz: number;
  gainDb: number;
  phaseDeg: number;
}

export interface Applied {
  /** As many I,Q pairs as went in, with the channel's own gain and no noise. */
  output: Float32Array;
  /** The largest share of the channel's power, from 0 to 1, that lay outside the delay and Doppler windows. */
  droppedPowerShare: number;
}

/** One link's channel. Times count from the scenario's start, and calls may come in any order. */
export interface EmulatedChannel {
  readonly sampleRateHz: number;
  readonly durationS: number;
  /** From input to output, for a path without delay. */
  readonly latencySamples: number;
  /** How far back an output sample reaches. Pieces of a long signal must overlap by this much. */
  readonly memorySamples: number;
  pathsAt(timeS: number): Path[];
  /** Filters I,Q pairs that begin at sample `startSample`. The signal is taken as 0 before them. */
  apply(input: Float32Array, startSample?: number): Applied;
}

function refusal({ path, message }: { path: PropertyKey[]; message: string }): InputError {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return new InputError(message, { key: steps.join('').slice(1) });
}

function checked(input: ScenarioInput): Scenario {
  const result = scenarioSchema.safeParse(input);
  if (!result.success) throw refusal(result.error.issues[0]);
  const problem = checkScenario(result.data);
  if (problem) throw refusal(problem);
  return result.data;
}

function buildChannel(scenario: Scenario, link: string | undefined): Channel {
  const index = linkIndexOf(
    scenario,
    link,
    (names) => new InputError(`must be one of ${JSON.stringify(names)}`, { key: 'link' }),
  );
  try {
    return new Channel(scenario, index);
  } catch (error) {
    throw error instanceof ScenarioProblem ? refusal(error) : error;
  }
}

const listPaths = ({ count, gains, baseDelayNs, excessDelaysNs, dopplersHz }: PathSet): Path[] =>
  Array.from({ length: count }, (_, i) => ({
    delayNs: baseDelayNs + excessDelaysNs[i],
    dopplerHz: dopplersHz[i],
    gainDb: powerToDb(gains[2 * i] ** 2 + gains[2 * i + 1] ** 2),
    phaseDeg: (Math.atan2(gains[2 * i + 1], gains[2 * i]) * 180) / Math.PI,
  }));

/**
 * Builds the channel of a scenario's first link, or of the one whose id is `link`.
 * A scenario that cannot be run throws an InputError that names the key.
 */
export function createChannel(scenario: ScenarioInput, options: { link?: string } = {}): EmulatedChannel {
  const resolved = checked(scenario);
  const channel = buildChannel(resolved, options.link);
  const { design, basis, model, projector } = channel;
  const { sampleRateHz, latencySamples, regionSamples, taps, maxDopplerHz, errorTargetDb } = design;
  const { durationS } = timingOf(resolved);
  const convolver = createConvolver(basis.functions, taps, maxDopplerHz / sampleRateHz, errorTargetDb);
  const outside = (what: string): RangeError =>
    new RangeError(`${what} must lie within the scenario's ${durationS} s`);

  return {
    ...{ sampleRateHz, durationS, latencySamples },
    memorySamples: design.maxCommonDelaySamples + taps,
    pathsAt(timeS) {
      if (!(timeS >= 0 && timeS <= durationS)) throw outside('timeS');
      model.update(timeS);
      return listPaths(model.paths);
    },
    apply(input, start = 0) {
      if (!(input instanceof Float32Array) || input.length % 2 !== 0)
        throw new TypeError('the input must be a Float32Array of I,Q pairs');
      if (!Number.isInteger(start)) throw new RangeError('startSample must be a whole number');
      const end = start + input.length / 2;
      if (start < 0 || end > Math.round(durationS * sampleRateHz)) throw outside('the input');
      const output = new Float32Array(input.length);
      let droppedPowerShare = 0;
      for (let region = Math.floor(start / regionSamples); region * regionSamples < end; region++) {
        convolver.apply(channel.compute(region), { start, pairs: input }, { start, pairs: output });
        droppedPowerShare = Math.max(droppedPowerShare, projector.droppedPowerShare);
      }
      return { output, droppedPowerShare };
    },
  };
}
