import { type Corrections, NO_CORRECTIONS } from '../../../core/calibration/corrections.ts';
import { Channel } from '../../../core/channel.ts';
import { type Impairments, impairmentsOf, NOMINAL_GAINS } from '../../../core/front-end/impairments.ts';
import { InputError } from '../../../core/input-error.ts';
import { powerToDb } from '../../../core/math/units.ts';
import { BandGainMeter } from '../../../core/signal/band-gain.ts';
import { type AppliedCalibration, calibrationFor } from '../../calibrating/profiles.ts';
import type { Plan } from '../../engine/plan.ts';
import { virtualIdentity } from './virtual-target.ts';

const SURVEYED_REGIONS = 48;

export interface FrontEndOptions {
  seed: number;
  ifHz: number;
  /** The folder of profiles. Undefined applies none. */
  home: string | undefined;
}

/** What the air thread needs to put the virtual front end round each link. */
export interface FrontEndPlan {
  seed: number;
  ifHz: number;
  impairments: Impairments;
  corrections: Corrections;
  /** For each link, the channel gain at which the output is as far below full scale as the input. */
  peakGainsDb: number[];
  calibration: AppliedCalibration;
}

export function checkVirtualIf(ifHz: number, sampleRateHz: number): void {
  if (ifHz === 0 || Math.abs(ifHz) >= sampleRateHz / 2) return;
  throw new InputError(
    `the virtual front end's IF must be 0, or at least half the sample rate (${sampleRateHz / 2e6} MHz)`,
  );
}

/** As an engineer chooses the output's attenuator: once, for the strongest moment of the run. */
function peakGainDb({ scenario, regions }: Plan, link: number): number {
  const channel = new Channel(scenario, link);
  const { taps, bandwidthHz, sampleRateHz } = channel.design;
  const meter = new BandGainMeter(channel.basis.functions, taps, bandwidthHz / sampleRateHz);
  let peak = 0;
  for (let i = 0; i < SURVEYED_REGIONS; i++) {
    const frame = channel.compute(Math.floor((i * (regions - 1)) / (SURVEYED_REGIONS - 1)));
    peak = Math.max(peak, meter.measure(frame, 0), channel.facts.meanGain);
  }
  return powerToDb(peak || 1);
}

export async function withFrontEnd(plan: Plan, options?: FrontEndOptions): Promise<Plan> {
  if (!options) return plan;
  const { seed, ifHz, home } = options;
  const [{ carrierHz, sampleRateHz }] = plan.designs;
  checkVirtualIf(ifHz, sampleRateHz);
  const point = { txLoHz: carrierHz + ifHz, rxLoHz: carrierHz + ifHz, ...NOMINAL_GAINS };
  const calibration =
    home === undefined
      ? { profile: null, corrections: {}, warnings: [] }
      : await calibrationFor(home, virtualIdentity(seed).serial, point);
  const frontEnd = {
    ...{ seed, ifHz, calibration, impairments: impairmentsOf(seed, point) },
    corrections: { ...NO_CORRECTIONS, ...calibration.corrections },
    peakGainsDb: plan.designs.map((_, link) => peakGainDb(plan, link)),
  };
  return { ...plan, frontEnd, warnings: [...plan.warnings, ...calibration.warnings] };
}
