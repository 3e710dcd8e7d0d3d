import { BroadcastChannel } from 'node:worker_threads';
import { Histogram } from '../../core/math/histogram.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { FedTraffic } from '../../core/tracking/fed-traffic.ts';
import { placeVehicle } from '../../core/tracking/placement.ts';
import type { PoseFrame } from '../../core/tracking/pose-frame.ts';
import { type FeedEvent, Tracker } from '../../core/tracking/tracker.ts';
import { decodeState, ENTRY_HEADER_BYTES, jsonEntry, stateEntry } from '../../formats/feed-log/format.ts';
import { roundTo } from '../../formats/text/number.ts';
import { countOf } from '../../formats/text/wording.ts';
import type { FromFeed, LiveFeedPlan, ToFeed, ToRecord } from './messages.ts';
import { sharedNowMs } from './pose-feed.ts';
import { PoseQueue } from './pose-queue.ts';
import { checkRange } from './range.ts';
import type { FeedDriver } from './replay.ts';

const MAX_EARLY_AGE_S = 0.02;
/** A stepped simulator that is further behind the channel is too slow, and the clock must follow it. */
const MAX_LATE_S = 0.25;
const DELAY = { binMs: 0.1, rangeMs: 2000 };
/** The log leaves this thread in pieces of this much run time. */
const FLUSH_S = 0.03;

/** The time on the run's clock that the radio plays now, or undefined while that clock stands. */
export type PlayedS = () => number | undefined;

/** Brings a live feed into the channel's thread, and logs all that the channel sees of it. */
export class LiveDriver implements FeedDriver {
  readonly traffic: FedTraffic;
  readonly seekable = false;
  private readonly tracker: Tracker;
  private readonly feed: BroadcastChannel;
  private readonly record: BroadcastChannel;
  /** A thread that has fallen behind takes each frame only when its regions get there. */
  private readonly waiting = new PoseQueue();
  /** The newest that came while the clock stood. */
  private early: { frame: PoseFrame; arrivedMs?: number } | undefined;
  private readonly events: FeedEvent[] = [];
  private entries: Uint8Array[] = [];
  private readonly delays = new Histogram(DELAY.binMs, DELAY.rangeMs);
  /** Where on the run's clock the feed was put on hold. */
  private heldS: number | undefined = 0;
  private flushedS = -Infinity;

  constructor(
    private readonly scenario: Scenario,
    private readonly plan: LiveFeedPlan,
    private readonly playedS: PlayedS,
  ) {
    const { vehicles } = scenario.scene;
    this.traffic = new FedTraffic(vehicles, plan.maxSpeedMps);
    this.tracker = new Tracker(
      vehicles.map(({ id }) => id),
      (event) => this.events.push(event),
    );
    this.tracker.take(this.placed(plan.first), 0, 0);
    this.early = { frame: plan.first };
    this.record = new BroadcastChannel(plan.recordChannel);
    this.feed = new BroadcastChannel(plan.feedChannel);
    this.feed.onmessage = (event) => this.receive((event as { data: FromFeed }).data);
  }

  advance(atS: number, tell: (event: FeedEvent) => void): void {
    const { tracker, waiting, events } = this;
    const playedS = this.playedS();
    let changed = atS === 0;
    if (this.early) {
      const { frame, arrivedMs = sharedNowMs() } = this.early;
      // A simulator that we drive has been held since; one that runs by itself has sent a newer frame.
      const ageS = Math.min((sharedNowMs() - arrivedMs) / 1000, MAX_EARLY_AGE_S);
      [this.early, this.heldS] = [undefined, atS];
      tracker.resynchronise();
      changed = tracker.take(this.placed(frame), atS - ageS, atS) || changed;
      tracker.resynchronise();
    }
    if (this.heldS !== undefined && playedS !== undefined) {
      this.pace('real-time', sharedNowMs() - 1000 * (playedS - this.heldS));
      this.heldS = undefined;
    }
    this.skipBacklog(atS, playedS);
    for (let next; (next = waiting.take(atS));) {
      const { frame, arrivedS } = next;
      const earliestS = atS - this.scenario.emulator.leadMs / 1000 - MAX_LATE_S;
      if (!tracker.take(this.placed(frame), Math.max(arrivedS - waiting.skippedS, earliestS), atS)) continue;
      changed = true;
      this.delays.add(1000 * (Math.max(atS, playedS ?? atS) - arrivedS));
    }
    tracker.watch(atS);
    if (changed) this.apply(atS);
    for (; events.length > 0; events.shift()) {
      this.entries.push(jsonEntry('event', atS, events[0]));
      tell(events[0]);
    }
    if (atS - this.flushedS >= FLUSH_S) this.flush(atS);
  }

  finish(atS: number): void {
    this.entries.push(jsonEntry('end', atS, {}));
    this.flush(atS);
    this.feed.close();
  }

  /** The log holds only what the channel saw, so a replay skips the same poses. */
  private skipBacklog(atS: number, playedS = atS): void {
    const { waiting, tracker } = this;
    const dropped = waiting.takeDropped(atS);
    // A thread that catches up gives the skipped time back, or it would run ahead of the poses.
    waiting.skippedS = Math.min(waiting.skippedS, Math.max(0, playedS - atS));
    if (dropped === 0) return;
    tracker.resynchronise();
    const behind = `the channel is ${Math.max(0, playedS - atS).toFixed(1)} s behind the feed`;
    const message = `${behind}; ${countOf(dropped, 'frame')} of it are dropped, and the vehicles jump to the newest`;
    this.events.push({ type: 'feed-overrun', message });
  }

  /** The channel gets the state back from its bytes, so that a replay cannot differ. */
  private apply(atS: number): void {
    const entry = stateEntry(this.tracker.stateAt(atS));
    const state = decodeState(atS, entry.subarray(ENTRY_HEADER_BYTES));
    checkRange(this.scenario, (key) => {
      const slot = this.scenario.scene.vehicles.findIndex(({ id }) => id === key);
      const course = state.vehicles.find((vehicle) => vehicle.slot === slot)?.course;
      return course && [course.x.value, course.y.value];
    });
    this.entries.push(entry);
    this.traffic.apply(state);
  }

  private receive(message: FromFeed): void {
    if ('input' in message) return void this.events.push({ type: 'feed-input', message: message.input });
    const playedS = this.playedS();
    const arrivedS = (playedS ?? NaN) - (sharedNowMs() - message.arrivedMs) / 1000;
    if (playedS !== undefined) return void this.waiting.push({ frame: message.frame, arrivedS });
    // A part of a frame does not replace the parts before it.
    const before = this.early?.frame.timeS === message.frame.timeS ? this.early.frame.vehicles : [];
    const vehicles = [
      ...new Map([...before, ...message.frame.vehicles].map((one) => [one.id, one])).values(),
    ];
    this.early = { frame: { ...message.frame, vehicles }, arrivedMs: message.arrivedMs };
    this.waiting.clear();
    this.pace('hold', sharedNowMs());
  }

  private pace(...message: ToFeed): void {
    this.feed.postMessage(message);
  }

  private placed({ timeS, vehicles }: PoseFrame): PoseFrame {
    return { timeS, vehicles: vehicles.map((vehicle) => placeVehicle(this.plan.placement, vehicle)) };
  }

  private flush(atS: number): void {
    const { delays, entries } = this;
    [this.flushedS, this.entries] = [atS, []];
    if (entries.length === 0) return;
    const [median, p99, max] = [0.5, 0.99, 1].map((share) => roundTo(delays.quantile(share), 1));
    this.record.postMessage({
      entries,
      delayMs: delays.count > 0 ? { median, p99, max } : null,
    } satisfies ToRecord);
  }
}
