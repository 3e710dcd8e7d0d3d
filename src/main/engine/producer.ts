import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ChannelTotals, type Health, makeEvent } from '../../api/run.ts';
import type { CoefficientFrame } from '../../core/basis/frame.ts';
import { clamp } from '../../core/math/units.ts';
import { OPEN_END } from '../../formats/stream/messages.ts';
import { readClock } from '../modems/run/channel-trace.ts';
import type { StreamSender } from '../radios/stream-sender.ts';
import type { Batch } from './messages.ts';
import type { Pacer } from './pacer.ts';
import { StreamWatch } from './stream-watch.ts';
import type { Timeline } from './timeline.ts';

/** The longest that the thread computes without listening, and that it sleeps. Less with a short lead. */
const MAX_SLICE_MS = 16;
const HEALTH_MS = 50;
const FAULT_EVENTS_MS = 1000;

/** Far enough ahead of the clock, at a full buffer in the radio, or waiting for other threads' frames. */
type Halt = 'ahead' | 'full' | 'waiting';

/** Computes frames ahead of the radio and sends them, as its buffer and the clock allow. */
export class Producer {
  private intent: 'play' | 'pause' | 'stop' = 'play';
  private intentSince = 0;
  private wake: (() => void) | undefined;
  private wakeOnStatus = false;
  private readonly streamWatch: StreamWatch;
  private readonly sliceMs: number;
  private faultsToldMs = 0;
  private lastHealth = { atMs: 0, region: 0, busyMs: 0, load: 0 };

  /** Without a pacer it goes as fast as the radio takes frames. */
  constructor(
    private readonly timeline: Timeline,
    private readonly senders: readonly StreamSender[],
    private readonly pacer: Pacer | undefined,
    private readonly post: (batch: Batch) => void,
  ) {
    this.streamWatch = new StreamWatch(
      senders,
      timeline.links.map(({ name }) => name),
    );
    this.sliceMs = clamp(((pacer?.leadRegions ?? Infinity) * timeline.regionS * 1000) / 8, 1, MAX_SLICE_MS);
    for (const sender of senders) sender.on('status', () => this.wakeOnStatus && this.wake?.());
    timeline.pool?.on('block', () => this.wake?.());
    senders[0].on('status', () => pacer?.follow(senders[0].status.playedRegions, performance.now()));
  }

  setIntent(intent: 'play' | 'pause' | 'stop'): void {
    if (this.intent !== 'stop') this.intent = intent;
    this.intentSince = this.timeline.region;
    this.wake?.();
  }

  async run(): Promise<void> {
    const { timeline } = this;
    for (;;) {
      await this.play();
      if (timeline.ended || this.is('stop')) break;
      // A seek, or a resume, has come while the radio played its last frames.
      if (this.is('play')) continue;
      timeline.note(makeEvent('paused', timeline.now, 'paused'));
      while (this.is('pause')) {
        this.flush();
        await this.nap(HEALTH_MS, false);
      }
      if (this.is('stop')) break;
      timeline.note(makeEvent('resumed', timeline.now, 'resumed'));
    }
    const ending = timeline.ended ? 'finished' : 'stopped';
    this.tellFaults();
    timeline.finish();
    timeline.note(makeEvent(ending, timeline.now, ending));
    this.post({ ...this.takeBatch(), health: this.health(performance.now()), totals: this.totals });
  }

  private is(intent: Producer['intent']): boolean {
    return this.intent === intent;
  }

  private get goesOn(): boolean {
    // After a seek the radio's clock waits, as in a pause, for the threads to get ahead again.
    if (this.pacer?.running && this.timeline.pool?.isFilling) return false;
    return !this.timeline.ended && (this.is('play') || !this.timeline.isBetweenFrames(this.intentSince));
  }

  private get hasRoom(): boolean {
    for (const sender of this.senders) if (!sender.hasRoom) return false;
    return true;
  }

  private get totals(): ChannelTotals {
    const { region, now, watch } = this.timeline;
    const sendDelayMs = this.pacer?.sendDelayMs ?? null;
    return {
      regions: region,
      emulatedS: now.elapsedS,
      ...watch.totals,
      ...this.streamWatch.counts,
      sendDelayMs,
    };
  }

  /** Fills the radio's buffer, starts its clock, and keeps it fed. Ends when all that was sent is played. */
  private async play(): Promise<void> {
    const { timeline, pacer, senders } = this;
    const fromRegion = timeline.region;
    pacer?.holdAt(fromRegion);
    while (this.goesOn) {
      const halt = this.computeSlice();
      if (halt === 'ahead' && pacer && !pacer.running && this.isDelivered())
        this.setClock(fromRegion, OPEN_END);
      this.flush();
      await (halt ? this.nap(this.sliceMs, halt === 'full' || !pacer?.running) : nextTurn());
    }
    if (timeline.region > fromRegion) this.setClock(fromRegion, timeline.region);
    while (senders.some(({ status }) => status.playedRegions < timeline.region)) {
      this.flush();
      await this.nap(this.sliceMs, true);
    }
    pacer?.holdAt(timeline.region);
  }

  private isDelivered(): boolean {
    return this.senders.every(({ status, sentRegions }) => status.nextRegion >= sentRegions);
  }

  private setClock(fromRegion: number, untilRegion: number): void {
    if (!this.pacer) return;
    if (!this.pacer.running) this.pacer.start(performance.now());
    for (const sender of this.senders) sender.setClock(fromRegion, untilRegion);
  }

  private readonly send = (linkIndex: number, frame: CoefficientFrame): void =>
    this.senders[linkIndex].queue(frame);

  /** Says why it halted, unless it could go on at once. */
  private computeSlice(): Halt | undefined {
    const { timeline, pacer } = this;
    const startMs = performance.now();
    const fromRegion = timeline.region;
    let halt: Halt | undefined;
    while (this.goesOn && performance.now() - startMs < this.sliceMs && !halt) {
      if (pacer?.isDue(timeline.region, startMs) === false) halt = 'ahead';
      else if (!this.hasRoom) halt = 'full';
      else if (!timeline.isReady) halt = 'waiting';
      else timeline.step(this.send);
    }
    for (const sender of this.senders) sender.flush();
    const nowMs = performance.now();
    for (let region = fromRegion; region < timeline.region; region++) pacer?.noteSent(region, nowMs);
    this.lastHealth.busyMs += nowMs - startMs;
    return halt;
  }

  private nap(ms: number, wakeOnStatus: boolean): Promise<void> {
    this.wakeOnStatus = wakeOnStatus;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private flush(): void {
    const nowMs = performance.now();
    if (nowMs - this.faultsToldMs >= FAULT_EVENTS_MS) this.tellFaults();
    const health = nowMs - this.lastHealth.atMs >= HEALTH_MS ? this.health(nowMs) : undefined;
    this.post({ ...this.takeBatch(), health });
  }

  private takeBatch(): Batch {
    const { timeline, pacer } = this;
    return { ...timeline.takeBatch(), clock: timeline.tracer && pacer && readClock(pacer, timeline.regionS) };
  }

  private tellFaults(): void {
    this.faultsToldMs = performance.now();
    for (const event of this.streamWatch.takeEvents(this.timeline.now)) this.timeline.note(event);
  }

  private health(nowMs: number): Health {
    const { timeline, pacer, lastHealth } = this;
    const { region, watch, bypassed } = timeline;
    const regionMs = 1000 * timeline.regionS;
    const emulatedMs = (region - lastHealth.region) * regionMs;
    const load = emulatedMs > 0 ? lastHealth.busyMs / emulatedMs : lastHealth.load;
    this.lastHealth = { atMs: nowMs, region, busyMs: 0, load };
    return {
      ...timeline.now,
      ...this.streamWatch.counts,
      ...{
        activePaths: watch.activePaths,
        droppedPowerShare: watch.droppedPowerShare,
        load: Math.max(load, timeline.pool?.load ?? 0),
        bypass: bypassed,
      },
      leadMs: pacer ? (region - pacer.position(nowMs)) * regionMs : null,
    };
  }
}
