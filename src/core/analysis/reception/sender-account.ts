import { wilsonInterval } from '../wilson.ts';
import type { ModemFrame } from './frame.ts';
import { type Gap, Ledger, type LedgerSink } from './ledger.ts';
import { PerWindow, type WindowPer } from './per-window.ts';

export interface SenderTotals {
  sender: string;
  receiver: string;
  /** Received intact, duplicates included. */
  frames: number;
  /** Of those, the ones without a sequence number. They are no part of `lost` or `per`. */
  unnumbered: number;
  duplicates: number;
  reordered: number;
  restarts: number;
  /** With a number that fits nowhere: damaged, or later than the reordering that is allowed for. */
  strays: number;
  silentRecords: number;
  /** Null where it cannot be known; `lossUnknown` then says why. */
  lost: number | null;
  lossUnknown: string | null;
  /** The frames over which `per` is taken. */
  sent: number;
  /** Sent during an outage of the modem. */
  unobserved: number;
  per: number | null;
  perInterval: [number, number] | null;
  window: WindowPer | null;
  meanRssiDbm: number | null;
  /** Between frames that arrived, outages left out. */
  meanGapS: number | null;
  maxGapS: number | null;
}

export interface AccountOptions {
  windowFrames?: number;
  /** The rate at which the sender is known to send. */
  framesPerSecond?: number;
}

const MAX_COUNTERS = 64;
/** So many duplicates for each frame mean that the driver does not fill in the counter. */
const STUCK_RATIO = 10;

/** All that is known of one sender at one receiver. */
export class SenderAccount {
  private readonly ledgers = new Map<string, Ledger>();
  private readonly window: PerWindow;
  private readonly counts = { frames: 0, unnumbered: 0, silentRecords: 0, unobserved: 0 };
  private arrived = 0;
  private lost = 0;
  private readonly levels = { count: 0, sumDbm: 0 };
  private readonly gaps = { count: 0, sumS: 0, maxS: 0, lastS: NaN };

  constructor(
    public sender: string,
    readonly receiver: string,
    private readonly options: AccountOptions,
    private readonly listener: Partial<LedgerSink> = {},
  ) {
    this.window = new PerWindow(options.windowFrames);
  }

  get lossUnknown(): string | null {
    const { frames, unnumbered, silentRecords } = this.counts;
    if (this.sum('duplicates') > STUCK_RATIO * (this.arrived + 1))
      return 'the sequence number does not advance';
    if (this.ledgers.size === 0 && this.lost > 0) return null;
    if (frames + silentRecords > 0 && frames === unnumbered) return 'the frames carry no sequence number';
    return null;
  }

  /** Measured where it can be. */
  get framesPerSecond(): number {
    return [...this.ledgers.values()].reduce((sum, { periodS }) => sum + (1 / periodS || 0), 0) || NaN;
  }

  get totals(): SenderTotals {
    const { sender, receiver, lossUnknown, levels, gaps } = this;
    const sent = this.lost + (this.ledgers.size > 0 ? this.arrived : this.counts.unnumbered);
    const isKnown = lossUnknown === null && sent > 0;
    return {
      ...{ sender, receiver, ...this.counts, sent, lossUnknown },
      ...{ duplicates: this.sum('duplicates'), reordered: this.sum('reordered') },
      ...{ restarts: this.sum('restarts'), strays: this.sum('strays') },
      lost: lossUnknown === null ? this.lost : null,
      per: isKnown ? this.lost / sent : null,
      perInterval: isKnown ? wilsonInterval(this.lost, sent) : null,
      window: isKnown ? this.window.value : null,
      meanRssiDbm: levels.count > 0 ? levels.sumDbm / levels.count : null,
      meanGapS: gaps.count > 0 ? gaps.sumS / gaps.count : null,
      maxGapS: gaps.count > 0 ? gaps.maxS : null,
    };
  }

  add(frame: ModemFrame, timeS: number): void {
    const { counts } = this;
    if (frame.outcome === 'silent') counts.silentRecords++;
    if (frame.outcome === 'received') counts.frames++;
    const ledger = Number.isNaN(frame.seq) ? undefined : this.ledger(frame.counter);
    if (frame.outcome === 'received') {
      if (!ledger) counts.unnumbered++;
      this.measure(frame, timeS, ledger);
    } else ledger?.add(frame, timeS);
    if (ledger) return;
    if (frame.outcome === 'lost') this.lost++;
    if (this.ledgers.size === 0) this.window.add(frame.outcome === 'lost');
    this.listener.arrived?.(frame, timeS);
  }

  expectFrom(timeS: number): void {
    this.ledger('')?.expectFrom(timeS);
  }

  beginOutage(sinceS: number): void {
    this.gaps.lastS = NaN;
    for (const ledger of this.ledgers.values()) ledger.beginOutage(sinceS);
  }

  endOutage(timeS: number): void {
    for (const ledger of this.ledgers.values()) ledger.endOutage(timeS);
  }

  settle(untilS: number): void {
    // The rate is the sender's, and says nothing of how its frames are shared among several counters.
    const presume = this.options.framesPerSecond !== undefined && this.lossUnknown === null;
    for (const ledger of this.ledgers.values()) ledger.settle(untilS, presume && this.ledgers.size === 1);
  }

  finish(): void {
    for (const ledger of this.ledgers.values()) ledger.finish();
  }

  private sum(count: keyof Ledger['counts']): number {
    return [...this.ledgers.values()].reduce((sum, { counts }) => sum + counts[count], 0);
  }

  private measure(frame: ModemFrame, timeS: number, ledger: Ledger | undefined): void {
    const { levels, gaps } = this;
    const duplicates = ledger?.counts.duplicates;
    ledger?.add(frame, timeS);
    if (!Number.isNaN(frame.rssiDbm)) {
      levels.count++;
      levels.sumDbm += frame.rssiDbm;
    }
    if (duplicates !== ledger?.counts.duplicates) return;
    const gapS = timeS - gaps.lastS;
    gaps.lastS = timeS;
    if (!(gapS >= 0)) return;
    gaps.count++;
    gaps.sumS += gapS;
    gaps.maxS = Math.max(gaps.maxS, gapS);
  }

  private ledger(counter: string): Ledger | undefined {
    if (!this.ledgers.has(counter) && this.ledgers.size < MAX_COUNTERS)
      this.ledgers.set(counter, new Ledger(this.sink, 1 / (this.options.framesPerSecond ?? NaN)));
    return this.ledgers.get(counter);
  }

  private readonly sink: LedgerSink = {
    arrived: (frame, timeS) => {
      if (frame.outcome === 'received') this.arrived++;
      else this.lost++;
      this.window.add(frame.outcome !== 'received');
      this.listener.arrived?.(frame, timeS);
    },
    missed: (gap: Gap) => {
      if (gap.fate === 'outage') this.counts.unobserved += gap.count;
      else {
        this.lost += gap.count;
        this.window.add(true, gap.count);
      }
      this.listener.missed?.(gap);
    },
    withdrawn: (count) => {
      this.lost -= count;
      this.window.remove(count);
      this.listener.withdrawn?.(count);
    },
    restarted: (timeS) => this.listener.restarted?.(timeS),
  };
}
