import { makeEvent, type Moment, type RunEvent } from '../../api/run.ts';
import type { CoefficientFrame } from '../../core/basis/frame.ts';
import { clamp } from '../../core/math/units.ts';
import type { FeedEvent } from '../../core/tracking/tracker.ts';
import { roundTo } from '../../formats/text/number.ts';
import type { FeedDriver } from '../feeds/replay.ts';
import { ChannelTracer } from '../modems/run/channel-trace.ts';
import { ChannelWatch } from './channel-watch.ts';
import { LinkSource, type OpenBurst } from './link-source.ts';
import type { Batch, Burst } from './messages.ts';
import type { PathPool } from './path-pool.ts';
import type { Plan } from './plan.ts';

/** A change waits this many regions for a gap between modem frames, so that it breaks none. */
const MAX_DEFERRED_REGIONS = 64;

/**
 * Walks through a run region by region. It knows no wall clock, so what it makes depends only on the plan, on
 * the feed, and on the regions at which it is told to seek or bypass.
 */
export class Timeline {
  readonly links: LinkSource[];
  readonly watch: ChannelWatch;
  readonly tracer: ChannelTracer | undefined;
  /** The next one to compute, on the radio's clock. */
  region = 0;
  bypassed = false;
  pool: PathPool | undefined;
  private sceneRegion = 0;
  private wanted: { sceneRegion?: number; bypassed?: boolean; since: number } | undefined;
  private readonly regionSamples: number;
  private readonly sampleRateHz: number;
  private readonly open: OpenBurst[] = [];
  private bursts: Burst[] = [];
  private events: RunEvent[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly feed?: FeedDriver,
  ) {
    this.links = plan.scenario.links.map(
      (_, i) => new LinkSource(plan.scenario, i, plan.softwareModems, feed?.traffic),
    );
    if (plan.tracesChannel) this.tracer = new ChannelTracer(this.links.map(({ channel }) => channel));
    this.regionSamples = plan.designs[0].regionSamples;
    this.sampleRateHz = plan.designs[0].sampleRateHz;
    this.watch = new ChannelWatch(this.links, this.regionS, (type, message, details) =>
      this.note(makeEvent(type, this.now, message, details)),
    );
  }

  get regionS(): number {
    return this.regionSamples / this.sampleRateHz;
  }

  get ended(): boolean {
    return this.sceneRegion >= this.plan.regions;
  }

  /** Where the next region begins. */
  get now(): Moment {
    return this.momentOf(this.region * this.regionSamples);
  }

  /** Whether `step` may be called. */
  get isReady(): boolean {
    return this.pool?.reach(this.sceneRegion) ?? true;
  }

  spreadOver(pool: PathPool): void {
    this.pool = pool;
    for (const [i, link] of this.links.entries()) link.source = pool.sourceOf(i, link.channel.facts);
  }

  seek(timeS: number): void {
    if (this.feed?.seekable === false) return;
    const region = Math.floor((timeS - this.plan.scenario.startS) / this.regionS + 1e-6);
    this.want({ sceneRegion: clamp(region, 0, this.plan.regions - 1) });
  }

  setBypass(bypassed: boolean): void {
    this.want({ bypassed });
  }

  note(event: RunEvent): void {
    this.events.push(event);
  }

  /** Whether no modem frame is on the air, or one has been waited for long enough. */
  isBetweenFrames(waitingSinceRegion: number): boolean {
    return this.open.length === 0 || this.region - waitingSinceRegion >= MAX_DEFERRED_REGIONS;
  }

  step(send: (linkIndex: number, frame: CoefficientFrame) => void): void {
    const { open, links } = this;
    const before = open.length;
    this.feed?.advance(this.sceneRegion * this.regionS, this.noteFeed);
    for (let i = 0; i < links.length; i++) {
      const frame = links[i].compute(this.region, this.sceneRegion, this.bypassed);
      for (let burst; (burst = links[i].openBurst(frame, this.bypassed, this.momentOf));) open.push(burst);
      for (const burst of open) if (burst.linkIndex === i) links[i].measure(burst, frame);
      this.tracer?.observe(i, frame, links[i].source.facts, this.bypassed, this.momentOf);
      send(i, frame);
    }
    if (open.length > before + 1) open.sort((a, b) => a.startSample - b.startSample);
    this.watch.observe();
    this.region++;
    this.sceneRegion++;
    // In the order in which they began, so that rows are in the order of time.
    while (open.length > 0 && this.isOver(open[0])) {
      this.bursts.push(open[0]);
      open.shift();
    }
    this.applyWanted();
  }

  /** Sends the bursts that have waited behind one which the end cuts off. */
  finish(): void {
    this.feed?.finish?.(this.sceneRegion * this.regionS);
    this.bursts.push(...this.open.splice(0).filter((burst) => this.isOver(burst)));
  }

  takeBatch(): Batch {
    const { bursts, events } = this;
    [this.bursts, this.events] = [[], []];
    const starts = this.open.map(({ listenStart }) => listenStart);
    return {
      bursts,
      events,
      trace: this.tracer?.take(),
      doneBeforeSample: Math.min(this.region * this.regionSamples, ...starts),
    };
  }

  private readonly noteFeed = ({ type, message }: FeedEvent): void =>
    this.note(makeEvent(type, this.now, message));

  private readonly momentOf = (sample: number): Moment => {
    const sceneSample = sample + (this.sceneRegion - this.region) * this.regionSamples;
    return {
      elapsedS: roundTo(sample / this.sampleRateHz, 6),
      timeS: roundTo(this.plan.scenario.startS + sceneSample / this.sampleRateHz, 6),
    };
  };

  private isOver({ listenStart, listenSamples }: Burst): boolean {
    return listenStart + listenSamples <= this.region * this.regionSamples;
  }

  private want(change: { sceneRegion?: number; bypassed?: boolean }): void {
    this.wanted = { since: this.region, ...this.wanted, ...change };
    this.applyWanted();
  }

  private applyWanted(): void {
    if (!this.wanted || !this.isBetweenFrames(this.wanted.since)) return;
    const { sceneRegion, bypassed = this.bypassed } = this.wanted;
    this.wanted = undefined;
    if (sceneRegion !== undefined) {
      const fromS = this.now.timeS;
      this.sceneRegion = sceneRegion;
      this.note(
        makeEvent('seek', this.now, `moved from ${fromS.toFixed(2)} s to ${this.now.timeS.toFixed(2)} s`),
      );
    }
    if (bypassed === this.bypassed) return;
    this.bypassed = bypassed;
    this.note(
      makeEvent('bypass', this.now, bypassed ? 'bypass on: no fading, same mean level' : 'bypass off'),
    );
  }
}
