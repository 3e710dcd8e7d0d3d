import { MAX_DOPPLER_HZ, type StudyOptions } from '../../api/estimate.ts';
import { Channel, designOf } from '../../core/channel.ts';
import { InputError } from '../../core/input-error.ts';
import { Ofdm } from '../../core/lte/ofdm.ts';
import { ResourceGrid, SUBFRAME_S } from '../../core/lte/resource-grid.ts';
import { dopplerHzOf, PILOT_DOPPLER_LIMIT_HZ, trueSupport } from '../../core/lte/support.ts';
import { clamp } from '../../core/math/units.ts';
import { linkName } from '../../core/scenario/check.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { unusedFeedWarnings } from '../feeds/recorded.ts';
import { findLink, type LoadedScenario, loadScenario, located } from '../files/scenarios.ts';

export interface ScenarioSetup {
  /** With what the scenario decides filled in. */
  options: Required<StudyOptions<'scenario'>>;
  /** With the LTE carrier's band and sample rate in place of its own. */
  scenario: Scenario;
  link: number;
  warnings: string[];
}

const SURVEY_STEPS = 50;
const DOPPLER_STEP_HZ = 100;

/** The largest Doppler support that a receiver for this channel would be built for. */
function surveyDopplerHz({ model }: Channel, durationS: number): number {
  let mostHz = 0;
  for (let step = 0; step <= SURVEY_STEPS; step++) {
    model.update((step * durationS) / SURVEY_STEPS);
    mostHz = Math.max(mostHz, dopplerHzOf(trueSupport(model.paths).doppler));
  }
  const roundedHz = DOPPLER_STEP_HZ * Math.ceil(Math.round(mostHz) / DOPPLER_STEP_HZ);
  return clamp(roundedHz, Math.round(PILOT_DOPPLER_LIMIT_HZ), MAX_DOPPLER_HZ);
}

export async function loadScenarioSetup(
  options: StudyOptions<'scenario'>,
  given?: LoadedScenario,
): Promise<ScenarioSetup> {
  const loaded = given ?? (await loadScenario(options.scenario));
  const link = findLink(loaded, options.link);
  const name = linkName(loaded.scenario.links[link], link);
  const { sampleRateHz, bandwidthHz } = new Ofdm(new ResourceGrid(options.resourceBlocks, 1));
  const { seed = loaded.scenario.seed, carrierHz = loaded.scenario.radio.carrierHz } = options;
  const scenario = {
    ...loaded.scenario,
    seed,
    radio: { ...loaded.scenario.radio, carrierHz, sampleRateHz, bandwidthHz },
  };
  const { durationS } = timingOf(scenario);
  if (durationS < options.subframes * SUBFRAME_S) {
    throw new InputError(`it lasts ${durationS} s, which is less than a frame of ${options.subframes} ms`, {
      file: loaded.file,
    });
  }
  try {
    const { maxDopplerHz = surveyDopplerHz(new Channel(scenario, link), durationS) } = options;
    designOf(scenario, link);
    return {
      options: { ...options, link: name, seed, carrierHz, maxDopplerHz },
      scenario,
      link,
      warnings: [...loaded.warnings, ...unusedFeedWarnings(loaded.file)],
    };
  } catch (error) {
    throw located(loaded, error, ` (LTE runs it at ${sampleRateHz / 1e6} MS/s)`);
  }
}
