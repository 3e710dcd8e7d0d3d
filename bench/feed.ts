import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { PoseDelay } from '../src/api/feeds.ts';
import type { RunSummary } from '../src/api/run.ts';
import { Channel } from '../src/core/channel.ts';
import type { Vehicle } from '../src/core/scenario/scene-schema.ts';
import type { Scenario } from '../src/core/scenario/schema.ts';
import { FedTraffic } from '../src/core/tracking/fed-traffic.ts';
import { DEFAULT_SIZE, type PoseFrame } from '../src/core/tracking/pose-frame.ts';
import { Tracker } from '../src/core/tracking/tracker.ts';
import { decodeState, ENTRY_HEADER_BYTES, stateEntry } from '../src/formats/feed-log/format.ts';
import { RdbReader } from '../src/formats/rdb/read.ts';
import { encodeRdb } from '../src/formats/rdb/write.ts';
import { framesOf, openOutlet, play } from '../src/main/feeds/player.ts';
import { formatAddress } from '../src/main/feeds/pose-feed.ts';
import { packagePath } from '../src/main/files/package-root.ts';
import { LOOPBACK } from '../src/main/radios/endpoint.ts';
import { crossingWith } from './paths-scene.ts';
import { atLeast, atMost, figure, type Section } from './section.ts';

const RATE_HZ = 60;
const VEHICLES = 100;
const SCATTERERS_PER_M = 3.6;
const PLAYED_S = 12;
const RUN_S = 8;
const MEASURED_S = 4;
const MAX_SPEED_MPS = 50;

/** The crossing, with queues that roll along all four of its lanes. */
function crowdedCrossing(): Scenario {
  const scenario = crossingWith(SCATTERERS_PER_M);
  const vehicles = Array.from({ length: VEHICLES }, (_, i): Vehicle => {
    const side = i % 2 ? -1 : 1;
    const at = (timeS: number): [number, number, number] => {
      const [alongM, asideM] = [side * (-140 + 11 * ((Math.floor(i / 4) + 6) % 25) + 4 * timeS), -2.5 * side];
      return i % 4 < 2 ? [timeS, alongM, asideM] : [timeS, -asideM, alongM];
    };
    return { id: ['tx', 'rx'][i] ?? `car ${i}`, ...DEFAULT_SIZE, waypoints: [at(0), at(PLAYED_S)] };
  });
  return {
    ...scenario,
    emulator: { ...scenario.emulator, maxDopplerHz: undefined },
    scene: { ...scenario.scene, vehicles },
  };
}

/** Decoding, tracking, logging, paths and projection in one thread, by processor time. */
function measureLoad(scenario: Scenario): { realTimeFactor: number; minPaths: number } {
  const messages = Array.from(framesOf(scenario, RATE_HZ), encodeRdb);
  const carriers = scenario.scene.vehicles.slice(0, 2);
  const traffic = new FedTraffic(carriers, MAX_SPEED_MPS);
  const channel = new Channel(scenario, 0, traffic);
  const tracker = new Tracker(['tx', 'rx'], () => undefined);
  let [atS, next, minPaths] = [0, 0, Infinity];
  const frame = (poses: PoseFrame): void => {
    tracker.take(poses, poses.timeS, atS);
    traffic.apply(decodeState(atS, stateEntry(tracker.stateAt(atS)).subarray(ENTRY_HEADER_BYTES)));
  };
  const reader = new RdbReader({ frame, fault: () => undefined });
  let warm: NodeJS.CpuUsage | undefined;
  for (let region = 0; (atS = channel.middleS(region)) < 1 + MEASURED_S; region++) {
    if (atS >= 1) warm ??= process.cpuUsage();
    if (atS >= next / RATE_HZ) reader.push(messages[next++]);
    channel.compute(region);
    minPaths = Math.min(minPaths, channel.projector.activePaths);
  }
  const { user, system } = process.cpuUsage(warm);
  return { realTimeFactor: (1e6 * MEASURED_S) / (user + system), minPaths };
}

/** A paced run in a process of its own, fed over TCP from this one. */
async function measureDelay(scenario: Scenario): Promise<{ delayMs: PoseDelay; lateShare: number }> {
  const folder = await mkdtemp(join(tmpdir(), 'fadebench-'));
  const outlet = await openOutlet({ kind: 'rdb', host: LOOPBACK, port: 0 });
  const done = new AbortController();
  try {
    const file = join(folder, 'crowd.json');
    await writeFile(file, JSON.stringify(scenario));
    void outlet.ready.then(() => play(framesOf(scenario, RATE_HZ, true), RATE_HZ, outlet, done.signal));
    const flags = [
      '--feed',
      formatAddress(outlet.address),
      '--duration',
      String(RUN_S),
      '--out',
      join(folder, 'run'),
    ];
    const args = [packagePath('bin', 'fadebench.js'), 'run', file, '--json', ...flags];
    const { stdout } = await promisify(execFile)(process.execPath, args);
    const { feed, lateRegions, regions } = JSON.parse(stdout) as RunSummary & {
      feed: { delayMs: PoseDelay };
    };
    return { delayMs: feed.delayMs, lateShare: lateRegions / regions };
  } finally {
    done.abort();
    await outlet.close();
    await rm(folder, { recursive: true, force: true });
  }
}

export const feed: Section = {
  async measure() {
    const scenario = crowdedCrossing();
    const [load, { delayMs, lateShare }] = [measureLoad(scenario), await measureDelay(scenario)];
    const figures = [
      atLeast(`Feed of ${VEHICLES} vehicles on one core, over real time`, load.realTimeFactor, 1, '×'),
      { ...atLeast('  paths, at least', load.minPaths, 2000, ''), value: String(load.minPaths) },
      atMost('  pose to coefficient frame, median', delayMs.median, 16.6, ' ms'),
      figure('  pose to coefficient frame, p99', delayMs.p99, ' ms'),
      figure('  pose to coefficient frame, max', delayMs.max, ' ms'),
      figure('  late regions', 100 * lateShare, ' %'),
    ];
    return { values: { ...load, delayMs, lateShare }, figures };
  },
};
