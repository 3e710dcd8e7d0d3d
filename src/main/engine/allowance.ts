// What a run's paths may use of the machine.
import { availableParallelism } from 'node:os';
import type { Forecast } from '../../api/forecast.ts';
import { Channel } from '../../core/channel.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import type { SignalSetup } from '../radios/signal-path.ts';
import { type Allowance, forecastOf } from './forecast.ts';
import { type Overrides, type Plan, planRun } from './plan.ts';
import { rehearse } from './rehearsal.ts';

/** What the rest of a run takes: more where every sample is convolved here. */
const OTHER_CORES = { framesOnly: 0.5, everySample: 1.25 };
const LEAST_CORES = 0.5;

/** A feed's poses come just in time, so there is nothing that other threads could compute ahead. */
export function allowanceOf({ feed, threads }: Plan, radio?: SignalSetup['kind']): Allowance {
  const others = radio === 'uhd' || radio === 'zmq' ? OTHER_CORES.everySample : OTHER_CORES.framesOnly;
  return { cores: Math.max(LEAST_CORES, availableParallelism() - others), threads: feed ? 1 : threads };
}

/** For a run on the virtual radio, without starting it. */
export function forecastScenario(loaded: LoadedScenario, overrides: Overrides): Forecast {
  const plan = planRun(loaded, { ...overrides, softwareModems: false });
  const channels = plan.designs.map((_, i) => new Channel(plan.scenario, i));
  return forecastOf(channels, rehearse(channels, plan.regions), plan.scenario.startS, allowanceOf(plan));
}
