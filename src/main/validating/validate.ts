import type { ValidateOptions, Validation } from '../../api/validate.ts';
import { targetWarnings } from '../../core/budget/scenario-budget.ts';
import { Channel, modelOf } from '../../core/channel.ts';
import { InputError } from '../../core/input-error.ts';
import { Comparison } from '../../core/sounding/comparison.ts';
import { EmulatorUnderTest } from '../../core/sounding/emulator.ts';
import { snapshotSample, soundingGrid, type SoundingGrid, stretchesIn } from '../../core/sounding/grid.ts';
import { placementBand, type PlacementBand } from '../../core/sounding/placements.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import type { Endpoint } from '../radios/endpoint.ts';
import { radioName, withCable } from './cabled-radio.ts';
import { figuresOf } from './figures.ts';
import { type Subject, type Watcher, withSubject } from './selection.ts';
import { Sounder } from './sounder.ts';
import { meanPowerOf, statisticsOf, verdictOf } from './verdict.ts';

/** Every stretch's profiles are kept, since the errors are relative to the peak of all. */
const MAX_STRETCHES = 12_000;
const BAND_INSTANTS = 24;

export interface ValidateRequest extends ValidateOptions {
  radio?: Endpoint;
}

const secondsOf = (grid: SoundingGrid, stretches: number): number =>
  (stretches * grid.stretchSnapshots * grid.snapshotSamples) / grid.sampleRateHz;

function countStretches(grid: SoundingGrid, { durationS, warnings }: Subject): number {
  const fitting = stretchesIn(grid, durationS);
  if (fitting === 0) {
    const leastMs = Math.ceil(
      1000 * (secondsOf(grid, 1) + (2 * snapshotSample(grid, 0)) / grid.sampleRateHz),
    );
    throw new InputError(`${durationS} s is too short to sound; it takes at least ${leastMs / 1000} s`);
  }
  if (fitting > MAX_STRETCHES)
    warnings.push(`only the first ${Math.floor(secondsOf(grid, MAX_STRETCHES))} s are sounded`);
  return Math.min(fitting, MAX_STRETCHES);
}

function bandOf(
  { scenario, linkIndex, warnings }: Subject,
  { stretches, estimator }: Comparison,
  placements: number,
  onProgress: (share: number) => void,
): PlacementBand | undefined {
  const { model } = scenario.links[linkIndex].channel;
  if (model === 'paths' || model === 'tracks') {
    warnings.push(`the ${model} model draws nothing at random, so it has no band over placements`);
    return undefined;
  }
  const count = Math.min(BAND_INSTANTS, stretches.length);
  const timesS = Array.from({ length: count }, (_, i) => {
    return stretches[Math.round((i * (stretches.length - 1)) / Math.max(1, count - 1))].timeS;
  });
  return placementBand(scenario, linkIndex, estimator, { placements, timesS }, onProgress);
}

async function validateSubject(
  subject: Subject,
  request: ValidateRequest,
  watcher: Watcher,
): Promise<Validation> {
  const { scenario, linkIndex, warnings } = subject;
  const { radio, fault, placements } = request;
  const emulator = new EmulatorUnderTest(new Channel(scenario, linkIndex), fault);
  const { design } = emulator;
  warnings.push(...targetWarnings(scenario, linkIndex, design));
  const grid = soundingGrid(design, subject.durationS);
  const stretches = countStretches(grid, subject);
  const sounder = new Sounder(emulator, grid, scenario.links[linkIndex].modem.txPowerDbm, stretches);
  const soundingShare = placements ? 0.6 : 1;
  const progress = (share: number): void => {
    watcher.signal?.throwIfAborted();
    watcher.onProgress?.(share);
  };

  const { alignment, comparison } = await withCable(
    radio,
    sounder.programme,
    watcher.signal,
    async (cable) => {
      const alignment = await sounder.align(cable);
      // A model of its own, which nothing that is done to the emulator's can reach.
      const comparison = new Comparison(grid, modelOf(scenario, linkIndex, design), alignment.noisePower);
      for (let stretch = 0; stretch < stretches; stretch++) {
        comparison.add(await sounder.sound(cable, stretch));
        progress((soundingShare * (stretch + 1)) / stretches);
      }
      return { alignment, comparison };
    },
  );
  if (meanPowerOf(comparison.intended) === 0)
    throw new InputError('the channel has no path in this time, so there is nothing to compare');
  const onPlacement = (share: number): void => progress(soundingShare + (1 - soundingShare) * share);
  const band = placements ? bandOf(subject, comparison, placements, onPlacement) : undefined;

  const toUs = (samples: number): number => (1e6 * samples) / design.sampleRateHz;
  const { taps, dimensions, coefficientBits, errorTargetDb } = design;
  return {
    ...subject.about,
    ...{ radio: radioName(radio), simulated: true, fault: fault ?? null },
    ...verdictOf(comparison, errorTargetDb),
    durationS: secondsOf(grid, stretches),
    errorTargetDb,
    systemDelayNs: 1000 * toUs(alignment.systemDelaySamples),
    designDelayNs: 1000 * toUs(design.latencySamples),
    timeOffsetSamples: alignment.timeOffsetSamples,
    gainErrorDb: alignment.gainErrorDb,
    emulator: { taps, dimensions, coefficientBits, regionUs: toUs(design.regionSamples) },
    sounder: {
      ...{ tones: grid.tones, periodUs: toUs(grid.periodSamples), snapshotUs: toUs(grid.snapshotSamples) },
      ...{ stretchMs: 1000 * secondsOf(grid, 1), stretches },
    },
    intended: statisticsOf(comparison.intended),
    measured: statisticsOf(comparison.measured),
    warnings,
    figures: figuresOf(comparison, design, band),
  };
}

/** Sounds one link through a radio, and holds what comes out against the direct sum over its paths. */
export const validate = (
  loaded: LoadedScenario,
  request: ValidateRequest,
  watcher: Watcher = {},
): Promise<Validation> =>
  withSubject(loaded, request, (subject) => validateSubject(subject, request, watcher));
