// The thread that holds a feed's socket, so that nothing else delays a pose or its time of arrival.
import { BroadcastChannel, workerData } from 'node:worker_threads';
import type { FeedHealth } from '../../api/feeds.ts';
import {
  type FedScenery,
  type FedVehicle,
  findVehicle,
  type PoseFrame,
} from '../../core/tracking/pose-frame.ts';
import { answerCalls } from '../worker-calls.ts';
import type { FromFeed, ToFeed } from './messages.ts';
import { FeedMonitor } from './monitor.ts';
import { openFeed } from './open-feed.ts';
import { type FeedAddress, formatAddress, type Pace, type PoseFeed, sharedNowMs } from './pose-feed.ts';

/** The same warning is repeated no sooner than this. */
const WARNING_GAP_MS = 5000;

const channel = new BroadcastChannel(workerData as string);
const monitor = new FeedMonitor();
let feed: PoseFeed;
let onFrame: ((frame: PoseFrame) => void) | undefined;
let warnedMs = -Infinity;

const post = (message: FromFeed): void => channel.postMessage(message);

function warn(input: string): void {
  if (sharedNowMs() - warnedMs < WARNING_GAP_MS) return;
  warnedMs = sharedNowMs();
  post({ input });
}

function frame(given: PoseFrame, dueMs?: number): void {
  const arrivedMs = sharedNowMs();
  const known = monitor.scenery.size;
  const isOvertaken = monitor.isOvertaken(given, arrivedMs);
  const usable = monitor.take(given, arrivedMs);
  if (!usable) return;
  if (isOvertaken) return fault('a frame that came after a newer one');
  post({ frame: usable, arrivedMs: dueMs ?? arrivedMs });
  if (monitor.scenery.size > known) warn('the feed has sent more scenery, which only the next run will use');
  if (usable.vehicles.length < given.vehicles.length)
    warn('skipped in the feed: a vehicle with an impossible value');
  onFrame?.(usable);
}

function fault(cause: string): void {
  monitor.fault(cause);
  warn(`skipped in the feed: ${cause}`);
}

function follow(...[pace, sinceMs]: ToFeed): void {
  // A warning from before the run listened must not hold back the first that it would hear.
  if (pace === 'real-time') warnedMs = -Infinity;
  feed.setPace?.(pace, sinceMs);
}

const functions = {
  async open(address: FeedAddress): Promise<string> {
    feed = await openFeed(address, { frame, fault, problem: (cause) => (monitor.problem = cause) });
    channel.onmessage = (event) => follow(...(event as { data: ToFeed }).data);
    return formatAddress(feed.address);
  },
  setPace: (pace: Pace): void => feed.setPace?.(pace),
  view: (): { health: FeedHealth; vehicles: FedVehicle[]; anchors: PoseFrame['anchors'] } => ({
    health: { address: formatAddress(feed.address), ...monitor.health(sharedNowMs()) },
    vehicles: monitor.vehicles,
    anchors: monitor.anchors,
  }),
  scenery: (): FedScenery[] => [...monitor.scenery.values()],
  /** The next moment at which all these vehicles are there. A simulator that we drive hurries to it, and holds. */
  awaitVehicles: (keys: string[], timeoutMs: number): Promise<PoseFrame | undefined> =>
    new Promise((resolve) => {
      const end = (first?: PoseFrame): void => {
        clearTimeout(timer);
        feed.setPace?.(first ? 'hold' : 'real-time');
        [onFrame, warnedMs] = [undefined, -Infinity];
        resolve(first);
      };
      const timer = setTimeout(end, timeoutMs);
      onFrame = ({ timeS }) => {
        const { vehicles } = monitor;
        if (keys.every((key) => findVehicle(vehicles, key))) end({ timeS, vehicles });
      };
      feed.setPace?.('hurry');
    }),
  close: (): Promise<void> => feed.close(),
};
export type FeedFunctions = typeof functions;

answerCalls(functions);
