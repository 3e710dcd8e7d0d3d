// A run's side of a feed: its plan, and its part of the record.
import { randomUUID } from 'node:crypto';
import { copyFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { FeedHealth, FeedOptions, PoseDelay } from '../../api/feeds.ts';
import { designOf } from '../../core/channel.ts';
import { InputError } from '../../core/input-error.ts';
import { timingOf } from '../../core/scenario/span.ts';
import { FedTraffic } from '../../core/tracking/fed-traffic.ts';
import { type Placement, placeVehicle, withScenery } from '../../core/tracking/placement.ts';
import { type FedVehicle, findVehicle, type PoseFrame } from '../../core/tracking/pose-frame.ts';
import { listOf, quote } from '../../formats/text/wording.ts';
import { type Plan, planRun } from '../engine/plan.ts';
import type { RunOptions } from '../engine/open-run.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import { checkRecordFolder, RECORD_FILES } from '../runs/folder.ts';
import { carriersOf, rebound, withCarriers } from './binding.ts';
import { type FeedConnection, placementOf } from './connection.ts';
import { FeedLogFile } from './log-file.ts';
import { LogWriter } from './log-writer.ts';
import { checkRange } from './range.ts';

/** A replay has no latency to keep low. */
const REPLAY_LEAD_MS = 150;
const NOTE = `The vehicles of this run are in ${RECORD_FILES.feed}. Only "fadebench run" on this file, in its folder, moves them.`;

export interface FeedChoice extends FeedOptions {
  connection: FeedConnection;
  /** How long to wait for the vehicles with antennas. */
  waitS: number;
  /** Ends that wait. */
  signal?: AbortSignal;
}

/** `feed` in run.json. */
export interface FeedFacts extends Partial<FeedHealth> {
  maxSpeedMps: number;
  leadMs?: number;
  placement?: Placement;
  delayMs?: PoseDelay | null;
  replayOf?: string;
}

export interface FedRun {
  plan: Plan;
  /** Rejects if the feed cannot be recorded, or its thread has ended. */
  failure?: Promise<never>;
  recordInto(folder: string): Promise<void>;
  /** Never rejects. */
  close(): Promise<FeedFacts>;
}

function withFedDesigns(plan: Plan, maxSpeedMps: number): Plan {
  const traffic = new FedTraffic(plan.scenario.scene.vehicles, maxSpeedMps);
  return { ...plan, designs: plan.designs.map((_, i) => designOf(plan.scenario, i, traffic)) };
}

function absence(
  keys: string[],
  { health, vehicles }: { health: FeedHealth; vehicles: FedVehicle[] },
  waitS: number,
): Error {
  const { address, frames, problem, faults } = health;
  const missing = keys.filter((key) => !findVehicle(vehicles, key));
  if (frames === 0 || missing.length === 0) {
    const cause =
      problem ?? (faults.length > 0 ? `it has sent ${faults[0].cause}` : 'is the simulator running?');
    return new Error(`no pose has come from ${address} in ${waitS} s: ${cause}`);
  }
  const known = vehicles.map(({ id, name }) => (name ? `${quote(id)} (${quote(name)})` : quote(id)));
  const reason = `there is no vehicle ${listOf(missing.map(quote))} in the feed, which has ${listOf(known) || 'none'}`;
  return new InputError(`${reason}; bind the antennas on the Feed screen, or with --tx and --rx`, {
    key: address,
  });
}

/** Waits for the vehicles with antennas. The run starts on the simulator's clock, with the scenery sent so far. */
export async function followFeed(
  loaded: LoadedScenario,
  options: RunOptions,
  choice: FeedChoice,
): Promise<FedRun> {
  const { connection, leadMs, maxSpeedMps, waitS } = choice;
  if (options.clockMode === 'unpaced')
    throw new InputError('a live feed needs a paced run; replay its record to go faster', { key: '--fast' });
  checkRecordFolder(options.destination);
  const bound = rebound(loaded.scenario, choice.bindings, loaded.file);
  const keys = carriersOf(bound);
  const first = await new Promise<PoseFrame | undefined>((found, fail) => {
    choice.signal?.addEventListener('abort', () => fail(choice.signal?.reason));
    connection.call('awaitVehicles', keys, 1000 * waitS).then(found, fail);
  });
  const view = await connection.call('view');
  if (!first) throw absence(keys, view, waitS);

  const placement = placementOf(view.anchors, bound.scene.georeference, choice);
  const vehicles = first.vehicles.map((vehicle) => placeVehicle(placement, vehicle));
  const fed = withCarriers(bound, vehicles, first.timeS);
  checkRange(fed, (key) => [findVehicle(vehicles, key)?.x ?? NaN, findVehicle(vehicles, key)?.y ?? NaN]);
  const scenario = {
    ...fed,
    description: NOTE,
    durationS: timingOf(loaded.scenario).durationS,
    emulator: { ...fed.emulator, leadMs },
    scene: withScenery(fed.scene, await connection.sceneryIn(placement)),
  };
  const warnings = [...loaded.warnings];
  if (bound.scene.georeference && !view.anchors && !choice.offsetM.some(Boolean))
    warnings.push(
      "the scene is tied to the Earth and the feed is not, so the feed's metres are taken as the scene's",
    );
  const plan = withFedDesigns(planRun({ ...loaded, scenario, warnings }, options), maxSpeedMps);
  const recordChannel = randomUUID();
  const { address, channelName: feedChannel } = connection;
  const writer = new LogWriter(recordChannel, (delayMs) => (connection.delayMs = delayMs));
  const failure = Promise.race([writer.failure, connection.failure]);
  failure.catch(() => undefined);
  return {
    plan: { ...plan, feed: { kind: 'live', maxSpeedMps, placement, first, feedChannel, recordChannel } },
    failure,
    recordInto: (folder) => writer.open(join(folder, RECORD_FILES.feed), { address, maxSpeedMps }),
    async close() {
      await writer.close();
      const { delayMs } = connection;
      connection.delayMs = null;
      const { health } = await connection.call('view').catch(() => view);
      const { rateHz, jitterMs, speed, faults } = health;
      const frames = health.frames - view.health.frames;
      return { address, leadMs, maxSpeedMps, placement, frames, rateHz, jitterMs, speed, delayMs, faults };
    },
  };
}

/** Runs a record's scenario again, with the feed that was recorded beside it, for as long as that lasts. */
export function replayFeed(loaded: LoadedScenario, options: RunOptions, file: string): FedRun {
  const log = new FeedLogFile(file);
  log.close();
  if (log.states === 0 || log.endS === 0) throw new InputError('the recorded feed holds no poses', { file });
  const { emulator } = loaded.scenario;
  const scenario = {
    ...loaded.scenario,
    emulator: { ...emulator, leadMs: Math.max(emulator.leadMs, REPLAY_LEAD_MS) },
  };
  const askedS = options.durationS ?? timingOf(scenario).durationS;
  const plan = planRun({ ...loaded, scenario }, { ...options, durationS: Math.min(askedS, log.endS) });
  const { sampleRateHz, regionSamples } = plan.designs[0];
  const regions = Math.min(plan.regions, Math.round((log.endS * sampleRateHz) / regionSamples));
  if (options.durationS !== undefined && askedS > log.endS)
    plan.warnings.push(
      `the run lasts ${log.endS.toFixed(2)} s instead of ${askedS} s, because the recorded feed ends there`,
    );
  return {
    plan: { ...withFedDesigns(plan, log.about.maxSpeedMps), regions, feed: { kind: 'replay', file } },
    recordInto: (folder) => copyFile(file, join(folder, RECORD_FILES.feed)),
    close: async () => ({ ...log.about, replayOf: resolve(file) }),
  };
}
