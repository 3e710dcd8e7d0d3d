import type { Design } from '../basis/design.ts';
import { channelOf } from '../channel.ts';
import { dbToPower, powerToDb } from '../math/units.ts';
import type { TracksChannel } from '../propagation/track-schema.ts';
import { linkName } from '../scenario/check.ts';
import type { PathsChannel } from '../scenario/link-schema.ts';
import type { Scenario } from '../scenario/schema.ts';
import { timingOf } from '../scenario/span.ts';
import { Antenna } from '../scene/antenna.ts';
import { Traffic } from '../scene/traffic.ts';
import { dopplerOf, longestRegionUs, regionSOf } from './budget.ts';
import { heldDopplerError } from './terms.ts';

const STEP_S = 0.02;
const MAX_STEPS = 5000;
const MIN_REGION_US = 32;

function steepestTrackHzPerS({ tracks }: TracksChannel): number {
  let most = 0;
  for (const { points } of tracks) {
    for (let i = 1; i < points.length; i++) {
      most = Math.max(most, Math.abs(points[i][3] - points[i - 1][3]) / (points[i][0] - points[i - 1][0]));
    }
  }
  return most;
}

/** The direct line's length accelerates when a car does, and by v²/d when one passes the other. */
function directLineMps2(scenario: Scenario, linkIndex: number): number {
  const { tx, rx } = scenario.links[linkIndex];
  if (!tx || !rx) return 0;
  const { startS, durationS } = timingOf(scenario);
  const carriers = scenario.scene.vehicles.filter(({ id }) => id === tx.vehicle || id === rx.vehicle);
  const traffic = new Traffic(carriers, startS);
  const [a, b] = [new Antenna(tx, traffic), new Antenna(rx, traffic)];
  const steps = Math.min(MAX_STEPS, Math.ceil(durationS / STEP_S));
  let [most, beforeMps] = [0, NaN];
  for (let step = 0; step < steps; step++) {
    for (const antenna of [a, b]) antenna.moveTo((durationS * (step + 0.5)) / steps);
    const lengthM = Math.hypot(b.x - a.x, b.y - a.y, b.z - a.z);
    const rateMps = ((b.x - a.x) * (b.vx - a.vx) + (b.y - a.y) * (b.vy - a.vy)) / lengthM;
    most = Math.max(most, (Math.abs(rateMps - beforeMps) * steps) / durationS || 0);
    beforeMps = rateMps;
  }
  return most;
}

/** How fast a Doppler shift changes at most. In a scene it is that of the direct line. */
export function dopplerRateHzPerS(scenario: Scenario, linkIndex: number): number {
  const { channel } = scenario.links[linkIndex];
  if (channel.model === 'tracks') return steepestTrackHzPerS(channel);
  return dopplerOf(directLineMps2(scenario, linkIndex), scenario.radio.carrierHz);
}

/** What to change if a Doppler shift changes too fast for the regions. */
export function heldDopplerAdvice(design: Design, dopplerHzPerS: number): string[] {
  const { errorTargetDb } = design;
  const error = heldDopplerError(dopplerHzPerS, regionSOf(design) / 2);
  if (error <= dbToPower(errorTargetDb) / 2) return [];
  const regionUs = longestRegionUs(dopplerHzPerS, errorTargetDb);
  const cause = `a Doppler shift changes by up to ${Math.round(dopplerHzPerS)} Hz/s, which alone costs ${powerToDb(error).toFixed(1)} dB against a target of ${errorTargetDb} dB`;
  const remedy =
    regionUs < MIN_REGION_US
      ? 'raise errorTargetDb'
      : `set regionUs to ${regionUs} or less, or raise errorTargetDb`;
  return [`${cause}; ${remedy}`];
}

function windowAdvice({ paths }: PathsChannel, design: Design): string[] {
  const inside = paths.filter(({ dopplerHz }) => Math.abs(dopplerHz) <= design.maxDopplerHz);
  const firstNs = inside.reduce((least, { delayNs }) => Math.min(least, delayNs), Infinity);
  const kept = inside.filter(({ delayNs }) => delayNs - firstNs <= design.maxDelayNs + 1e-3);
  const powerOf = (list: typeof paths): number =>
    list.reduce((sum, { gainDb }) => sum + dbToPower(gainDb), 0);
  const share = 1 - powerOf(kept) / powerOf(paths);
  if (share <= dbToPower(design.errorTargetDb)) return [];
  const windows = `${Math.round(design.maxDelayNs)} ns and ±${Math.round(design.maxDopplerHz)} Hz`;
  return [
    `paths with ${powerToDb(share).toFixed(1)} dB of the power lie outside the windows of ${windows}; widen maxDelayNs or maxDopplerHz`,
  ];
}

/** Why a link that can run will still miss its error target, and what to change under `emulator`. */
export function targetWarnings(scenario: Scenario, linkIndex: number, design: Design): string[] {
  const channel = channelOf(scenario, linkIndex);
  const link =
    scenario.links.length > 1 ? `link ${linkName(scenario.links[linkIndex], linkIndex)}` : 'the channel';
  const { strongestPaths } = scenario.emulator;
  const omits = `only the ${strongestPaths} strongest paths are kept; the others count as dropped power`;
  return [
    ...(strongestPaths === undefined ? [] : [omits]),
    ...(design.filter === 'hann' ? ['the Hann filter droops over the band; set filter to flat'] : []),
    ...(channel.model === 'paths'
      ? windowAdvice(channel, design)
      : heldDopplerAdvice(design, dopplerRateHzPerS(scenario, linkIndex))),
  ].map((advice) => `${link} can miss its error target: ${advice}`);
}
