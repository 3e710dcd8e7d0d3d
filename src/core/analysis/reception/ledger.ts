import { judgeMove, REORDER_DEPTH, type Verdict, wrapped } from './counter.ts';
import type { ModemFrame } from './frame.ts';

/** Frames in a row that did not arrive, evenly spaced in time. */
export interface Gap {
  /** `outage`: the modem was not being heard, so nobody knows whether they arrived. */
  fate: 'lost' | 'outage';
  count: number;
  firstSeq: number;
  seqModulus: number;
  firstTimeS: number;
  stepS: number;
  /** Known from the frame rate alone, during silence. */
  presumed: boolean;
}

/** Is told of every sent frame once, in the order of sending. */
export interface LedgerSink {
  arrived(frame: ModemFrame, timeS: number): void;
  missed(gap: Gap): void;
  /** The last `count` presumed frames were not lost after all. */
  withdrawn(count: number): void;
  restarted(timeS: number): void;
}

interface Entry {
  frame: ModemFrame;
  timeS: number;
  afterOutage: boolean;
}

/** The measured rate is trusted once it spans this many frames, and this long. */
const MIN_RATE_STEPS = 16;
const MIN_RATE_SPAN_S = 1;
const RATE_PAUSE_S = 1;
const RATE_MEMORY_S = 20;

/** Turns the frames that arrive from one counter into the frames that were sent. */
export class Ledger {
  readonly counts = { duplicates: 0, reordered: 0, restarts: 0, strays: 0 };
  /** Frames are indexed without wraps, from the first of the present count. */
  private top: { index: number; seq: number; timeS: number } | undefined;
  private modulus = NaN;
  private lastArrivalS = NaN;
  private rate = { steps: 0, spanS: 0 };
  private readonly waiting = new Map<number, Entry>();
  private readonly recent = new Set<number>();
  private suspect: Entry | undefined;
  private nextIndex = 0;
  private hasSettled = false;
  private settledS = NaN;
  private presumed = 0;
  private inOutage = false;

  constructor(
    private readonly sink: LedgerSink,
    private readonly nominalPeriodS = NaN,
  ) {}

  /** Measured, since senders keep their nominal rate only roughly. */
  get periodS(): number {
    const { steps, spanS } = this.rate;
    const isMeasured = steps >= MIN_RATE_STEPS && spanS > MIN_RATE_SPAN_S;
    return isMeasured ? spanS / steps : this.nominalPeriodS;
  }

  /** Silence counts from here, although no frame has been heard yet. */
  expectFrom(timeS: number): void {
    if (!this.top) this.settledS = timeS;
  }

  /** What is missing from then until the next frame is not loss. */
  beginOutage(sinceS: number): void {
    this.inOutage = true;
    const count = Math.min(this.presumed, Math.ceil((this.settledS - sinceS) / this.periodS));
    if (!(count > 0)) return;
    this.withdraw(count);
    this.presumed -= count;
    this.nextIndex -= count;
    this.settledS -= count * this.periodS;
  }

  /** The modem is heard again, if only with another sender's frames. */
  endOutage(timeS: number): void {
    if (!this.inOutage || Number.isNaN(this.periodS)) return;
    this.finish();
    this.presume(timeS, 'outage');
    this.inOutage = false;
  }

  add(frame: ModemFrame, timeS: number): void {
    const entry = { frame, timeS, afterOutage: this.inOutage };
    this.inOutage = false;
    if (!Number.isNaN(frame.seqModulus)) this.modulus = frame.seqModulus;
    if (this.suspect) {
      const { steps, doubtful } = this.judge(entry);
      if (doubtful || steps < -REORDER_DEPTH || this.isNear(this.suspect, entry)) this.acceptSuspect();
      else {
        entry.afterOutage ||= this.suspect.afterOutage;
        this.suspect = undefined;
        this.counts.strays++;
      }
    }
    const verdict = this.judge(entry);
    if (verdict.doubtful) this.suspect = entry;
    else this.place(entry, verdict);
  }

  /** Decides on all that was sent until then. With a known rate, silence becomes loss. */
  settle(untilS: number, presumeLoss: boolean): void {
    if (this.suspect && this.suspect.timeS <= untilS) this.acceptSuspect();
    this.drain(Infinity, untilS);
    if (presumeLoss && this.waiting.size === 0 && !this.suspect && !this.inOutage)
      this.presume(untilS, 'lost');
  }

  finish(): void {
    this.acceptSuspect();
    this.drain(Infinity, Infinity);
  }

  private isNear(first: Entry, second: Entry): boolean {
    const steps = second.frame.seq - first.frame.seq;
    return [steps, -steps].some((each) => Math.abs(wrapped(each, this.modulus)) <= REORDER_DEPTH);
  }

  private judge({ frame, timeS }: Entry): Verdict {
    const { top, modulus, periodS } = this;
    if (!top) return { steps: NaN, modulus, doubtful: false };
    const [silenceS, expectedSteps] = [timeS - this.lastArrivalS, (timeS - top.timeS) / periodS];
    // A clock that runs backwards tells nothing.
    const expected = expectedSteps >= -REORDER_DEPTH ? Math.max(0, expectedSteps) : NaN;
    return judgeMove({
      fromSeq: top.seq,
      toSeq: frame.seq,
      modulus,
      silenceS,
      periodS,
      expectedSteps: expected,
    });
  }

  private acceptSuspect(): void {
    const { suspect } = this;
    this.suspect = undefined;
    if (suspect) this.place(suspect, this.judge(suspect));
  }

  private place(entry: Entry, { steps, modulus }: Verdict): void {
    this.modulus = modulus;
    this.lastArrivalS = entry.timeS;
    const { top } = this;
    if (!top || Number.isNaN(steps)) return this.beginCount(entry);
    const index = top.index + steps;
    if (steps > 0) {
      this.withdraw(Math.min(this.presumed, this.nextIndex - index));
      this.presumed = 0;
      this.nextIndex = Math.min(this.nextIndex, index);
      this.measureRate(steps, entry.timeS - top.timeS);
      this.top = { index, seq: entry.frame.seq, timeS: entry.timeS };
    } else if (this.waiting.has(index) || this.recent.has(index)) return void this.counts.duplicates++;
    else if (index < this.nextIndex && this.hasSettled) return void this.counts.strays++;
    else {
      this.counts.reordered++;
      this.nextIndex = Math.min(this.nextIndex, index);
    }
    this.waiting.set(index, entry);
    this.drain(index - REORDER_DEPTH - 1, Infinity);
  }

  /** A sender's pause is no part of its rate. */
  private measureRate(steps: number, spanS: number): void {
    if (Number.isNaN(spanS) || Math.abs(spanS) > RATE_PAUSE_S + 2 * steps * (this.periodS || Infinity))
      return;
    const kept = this.rate.spanS > RATE_MEMORY_S && this.rate.steps > 4 * MIN_RATE_STEPS ? 0.5 : 1;
    this.rate = { steps: kept * this.rate.steps + steps, spanS: kept * this.rate.spanS + spanS };
  }

  private beginCount(entry: Entry): void {
    if (this.top) {
      this.drain(Infinity, Infinity);
      this.withdraw(this.presumed);
      this.counts.restarts++;
      this.sink.restarted(entry.timeS);
    } else if (this.presumed > 0 && !entry.afterOutage) this.presume(entry.timeS, 'lost');
    this.top = { index: 0, seq: entry.frame.seq, timeS: entry.timeS };
    [this.nextIndex, this.presumed, this.hasSettled] = [0, 0, false];
    this.recent.clear();
    this.waiting.set(0, entry);
  }

  private withdraw(count: number): void {
    if (count > 0) this.sink.withdrawn(count);
  }

  private drain(untilIndex: number, untilS: number): void {
    while (this.waiting.size > 0 && this.nextIndex <= untilIndex) {
      const index = this.waiting.has(this.nextIndex) ? this.nextIndex : Math.min(...this.waiting.keys());
      const { frame, timeS, afterOutage } = this.waiting.get(index) as Entry;
      const missing = index - this.nextIndex;
      if (missing > 0) {
        const stepS = Math.max(0, timeS - this.settledS) / (missing + 1);
        const due = timeS > untilS ? Math.floor((untilS - this.settledS) / stepS) : missing;
        const count = Math.min(missing, due, untilIndex - this.nextIndex + 1);
        this.miss(afterOutage ? 'outage' : 'lost', count, stepS, false);
      }
      if (this.nextIndex < index || index > untilIndex || timeS > untilS) return;
      this.waiting.delete(index);
      this.recent.add(index);
      if (this.recent.size > 2 * REORDER_DEPTH)
        this.recent.delete(this.recent.values().next().value as number);
      [this.nextIndex, this.settledS, this.hasSettled] = [index + 1, timeS, true];
      this.sink.arrived(frame, timeS);
    }
  }

  private presume(untilS: number, fate: Gap['fate']): void {
    const count = Math.floor((untilS - this.settledS) / this.periodS - 0.5);
    this.miss(fate, count, this.periodS, true);
    if (count > 0) this.presumed = fate === 'lost' ? this.presumed + count : 0;
  }

  private miss(fate: Gap['fate'], count: number, stepS: number, presumed: boolean): void {
    if (!(count > 0)) return;
    const { top, modulus: seqModulus } = this;
    const firstSeq = top ? wrapped(top.seq + this.nextIndex - top.index, seqModulus) : NaN;
    this.sink.missed({
      fate,
      count,
      firstSeq,
      seqModulus,
      firstTimeS: this.settledS + stepS,
      stepS,
      presumed,
    });
    this.nextIndex += count;
    this.settledS += count * stepS;
  }
}
