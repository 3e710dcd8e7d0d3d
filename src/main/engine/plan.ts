import type { Design } from '../../core/basis/design.ts';
import { targetWarnings } from '../../core/budget/scenario-budget.ts';
import { designOf } from '../../core/channel.ts';
import { MIN_SAMPLE_RATE_HZ } from '../../core/dot11p/modem.ts';
import { BASEBAND_RATE_HZ } from '../../core/dot11p/ofdm.ts';
import { airtimeS } from '../../core/dot11p/rates.ts';
import { resolveEnvironment } from '../../core/propagation/environments.ts';
import { linkName } from '../../core/scenario/check.ts';
import type { Link } from '../../core/scenario/link-schema.ts';
import { ScenarioProblem } from '../../core/scenario/problem.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { spanOwners, timingOf } from '../../core/scenario/span.ts';
import { withProfileDefaults } from '../../core/tdl/profiles.ts';
import type { FeedPlan } from '../feeds/messages.ts';
import { type LoadedScenario, located } from '../files/scenarios.ts';
import type { FrontEndPlan } from '../radios/virtual/front-end-plan.ts';

/** The least time between two frames in a 10 MHz channel. */
const SIFS_S = 32e-6;

export interface ResolvedScenario extends Scenario {
  startS: number;
  durationS: number;
  links: (Link & { id: string })[];
}

/** A scenario that is known to run. */
export interface Plan {
  scenario: ResolvedScenario;
  designs: Design[];
  regions: number;
  /** Without them the engine sends no frames: the signal comes from outside. */
  softwareModems: boolean;
  /** Samples the channel for modems whose frames keep their own timetable. */
  tracesChannel?: boolean;
  /** Without it the virtual radio is ideal. */
  frontEnd?: FrontEndPlan;
  /** Without it the scenario moves its own vehicles. */
  feed?: FeedPlan;
  /** For the paths. Without it, as many as real time takes. */
  threads?: number;
  warnings: string[];
}

export interface Overrides {
  seed?: number;
  durationS?: number;
  strongestPaths?: number;
  threads?: number;
  /** Default: true. */
  softwareModems?: boolean;
}

function resolveLink(link: Link, index: number): Link & { id: string } {
  const { channel } = link;
  const resolved =
    channel.model === 'geometric'
      ? { ...channel, parameters: resolveEnvironment(channel.environment, channel.parameters) }
      : channel.model === 'tdl'
        ? withProfileDefaults(channel)
        : channel;
  return { ...link, id: linkName(link, index), channel: resolved };
}

function checkModems({ links }: Scenario, { bandwidthHz, sampleRateHz }: Design): void {
  if (bandwidthHz < BASEBAND_RATE_HZ) {
    throw new ScenarioProblem(['radio', 'bandwidthHz'], 'must be at least 10e6 to carry 802.11p frames');
  }
  if (sampleRateHz < MIN_SAMPLE_RATE_HZ) {
    throw new ScenarioProblem(
      ['radio', 'sampleRateHz'],
      `must be at least ${MIN_SAMPLE_RATE_HZ} for the modem`,
    );
  }
  for (const [i, { modem }] of links.entries()) {
    const most = Math.floor(1 / (airtimeS(modem.rateMbps, modem.frameBytes) + SIFS_S));
    if (modem.framesPerSecond <= most) continue;
    const cause = `only ${most} frames of ${modem.frameBytes} bytes fit in a second at ${modem.rateMbps} Mbit/s`;
    throw new ScenarioProblem(['links', i, 'modem', 'framesPerSecond'], cause);
  }
}

/** Fills in every default, so that the record runs the same in a later release. Throws a ScenarioProblem. */
export function planScenario(given: Scenario, overrides: Overrides = {}): Plan {
  const timing = timingOf(given);
  const askedS = overrides.durationS ?? timing.durationS;
  const durationS = Math.min(askedS, timing.maxDurationS);
  const strongestPaths = overrides.strongestPaths ?? given.emulator.strongestPaths;
  const scenario = {
    ...given,
    emulator: { ...given.emulator, ...(strongestPaths && { strongestPaths }) },
    seed: overrides.seed ?? given.seed,
    startS: timing.startS,
    durationS,
    links: given.links.map(resolveLink),
  };
  const designs = scenario.links.map((_, i) => designOf(scenario, i));
  const { sampleRateHz, regionSamples } = designs[0];
  const { softwareModems = true } = overrides;
  if (softwareModems) checkModems(scenario, designs[0]);
  const cut = `the run lasts ${durationS} s instead of ${askedS} s, because ${spanOwners(given)} end there`;
  return {
    scenario: { ...scenario, radio: { ...scenario.radio, sampleRateHz } },
    designs,
    softwareModems,
    threads: overrides.threads,
    regions: Math.ceil((durationS * sampleRateHz) / regionSamples - 1e-9),
    warnings: [
      ...(askedS > durationS + 1e-6 ? [cut] : []),
      ...designs.flatMap((design, i) => targetWarnings(scenario, i, design)),
    ],
  };
}

export function planRun(loaded: LoadedScenario, overrides: Overrides): Plan {
  const { scenario, warnings } = loaded;
  try {
    const plan = planScenario(scenario, overrides);
    return { ...plan, warnings: [...warnings, ...plan.warnings] };
  } catch (error) {
    throw located(loaded, error);
  }
}
