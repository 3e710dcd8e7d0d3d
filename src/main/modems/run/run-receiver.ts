import type { ModemSetup } from '../../../api/modems.ts';
import type { EventType } from '../../../api/run.ts';
import { wrapped } from '../../../core/analysis/reception/counter.ts';
import type { ModemFrame } from '../../../core/analysis/reception/frame.ts';
import { countOf, quote } from '../../../formats/text/wording.ts';
import { hostTimeS } from '../host-clock.ts';
import type { Piece } from '../intake.ts';
import { Modem } from '../modem.ts';
import type { Fate } from './files.ts';

/** A frame whose fate is decided. Its time is the modem's: the host's, or the run's for the software modem. */
export interface Slot {
  timeS: number;
  fate: Fate;
  seq: number;
  frame?: ModemFrame;
  presumed?: boolean;
}

export interface Notice {
  type: EventType;
  timeS: number;
  message: string;
  count?: number;
}

/** Where a slot went: its rows in frames.csv and in modem-frames.csv, or NaN. */
export type Written = [frames: number, details: number];

const MAX_TOLD_FOREIGN_SENDERS = 5;
/** A counter gone mad must not fill the disk. */
const MAX_GAP_FRAMES = 1_000_000;
const RATE_TOLERANCE = 0.2;

/** One modem in a run: queues what it hears, and remembers which written rows may prove wrong. */
export class RunReceiver {
  readonly modem: Modem;
  slots: Slot[] = [];
  notices: Notice[] = [];
  readonly struck: Written[] = [];
  /** Rows since the last frame that only the frame rate vouches for. */
  private presumed: Written[] = [];
  /** The same before the first frame, where no counter can confirm them. */
  private leading: Written[] | undefined;
  /** Rows of frames.csv without a number, as stretches, because a modem may never give one. */
  private readonly unnumbered: { first: number; count: number }[] = [];
  private readonly foreign = new Set<string>();
  private readonly told = new Set<string>();

  constructor(
    setup: ModemSetup,
    readonly link: number,
    /** Only a link's first receiver gives its rows in frames.csv. */
    readonly isFirstOnLink: boolean,
    onPiece: (piece: Piece) => void,
  ) {
    this.modem = new Modem(setup, {
      piece: onPiece,
      arrived: (frame, timeS) => {
        if (frame.outcome !== 'silent')
          this.slots.push({
            timeS,
            frame,
            seq: frame.seq,
            fate: frame.outcome === 'lost' ? 'lost' : 'received',
          });
      },
      missed: ({ fate, count, firstSeq, seqModulus, firstTimeS, stepS, presumed }) => {
        for (let i = Math.max(0, count - MAX_GAP_FRAMES); i < count; i++)
          this.slots.push({
            fate,
            presumed,
            timeS: firstTimeS + i * stepS,
            seq: wrapped(firstSeq + i, seqModulus),
          });
      },
      withdrawn: (count) => this.withdraw(count),
      foreign: (frame, timeS) => {
        this.slots.push({ timeS, frame, seq: frame.seq, fate: 'foreign' });
        if (this.foreign.size >= MAX_TOLD_FOREIGN_SENDERS || this.foreign.has(frame.sender)) return;
        this.foreign.add(frame.sender);
        this.tell(
          'foreign',
          `${quote(frame.sender)} is heard too; only ${quote(this.sender)} is counted`,
          timeS,
        );
      },
      restarted: (timeS) =>
        this.tell('restart', "the sender's counter began again; the gap is not counted", timeS),
      outage: (cause, timeS) =>
        this.tell('outage', `${cause}; until it is heard again, frames are not counted`, timeS),
      back: (timeS) => this.tell('reconnected', 'it is heard again', timeS),
      silent: (forS) =>
        this.tell(
          'modem-silent',
          `nothing has come for ${forS.toFixed(0)} s; it may be gone, and not just out of range`,
        ),
      spoke: (afterS) =>
        this.tell(
          'modem-back',
          `it speaks again after ${afterS.toFixed(1)} s; without an outage, the frames missed count as lost`,
        ),
    });
  }

  get sender(): string {
    return this.modem.senders.followed.sender;
  }

  /** Whether its sender's frames tell of loss. It is true while none has come. */
  get knowsLoss(): boolean {
    return this.modem.senders.followed.lossUnknown === null;
  }

  tell(type: EventType, text: string, timeS = hostTimeS(), count?: number): void {
    this.notices.push({ type, timeS, count, message: `modem ${this.modem.setup.name}: ${text}` });
  }

  noteWritten({ presumed, fate, seq }: Slot, written: Written): void {
    if (fate === 'foreign') return;
    if (presumed && fate === 'lost') this.presumed.push(written);
    else if (fate === 'received') {
      this.leading ??= this.presumed;
      this.presumed = [];
      if (!Number.isNaN(seq) || Number.isNaN(written[0])) return;
      const last = this.unnumbered.at(-1);
      if (last && last.first + last.count === written[0]) last.count++;
      else this.unnumbered.push({ first: written[0], count: 1 });
    }
  }

  /** Tells each doubt once. */
  review(): void {
    const { hints, senders, followed } = this.modem.status;
    const unknown = followed === null ? null : senders[0].lossUnknown;
    for (const text of [...hints, ...(unknown ? [`loss cannot be known: ${unknown}`] : [])]) {
      if (!this.told.has(text)) this.tell(hints.includes(text) ? 'modem' : 'loss-unknown', text);
      this.told.add(text);
    }
  }

  /** Takes back what the whole run has shown to be wrong. */
  conclude(): void {
    const { setup, senders, status } = this.modem;
    const [leading, measured, given] = [
      this.leading ?? [],
      senders.followed.framesPerSecond,
      setup.framesPerSecond ?? NaN,
    ];
    let wrong = this.knowsLoss
      ? this.unnumbered.flatMap(({ first, count }) =>
          Array.from({ length: count }, (_, i): Written => [first + i, NaN]),
        )
      : leading;
    if (this.knowsLoss && Math.abs(measured / given - 1) > RATE_TOLERANCE) {
      this.tell(
        'modem',
        `the sender sends ${measured.toPrecision(3)} frames a second, not the ${given} that were set`,
      );
      const keptBy = (rows: number): number => Math.floor(rows * Math.min(1, measured / given));
      wrong = wrong.concat(leading.filter((_, i) => keptBy(i + 1) === keptBy(i)));
    }
    for (const rows of wrong) this.struck.push(rows);
    const count = this.struck.filter(([row]) => !Number.isNaN(row)).length;
    if (count > 0)
      this.tell(
        'corrected',
        `shown during the run but not borne out, and taken from the record: ${countOf(count, 'frame')}`,
        undefined,
        count,
      );
    if (setup.role === 'receiver' && senders.followed.totals.frames === 0)
      this.tell(
        'modem',
        `no frame of ${setup.sender ? quote(setup.sender) : 'any sender'} was heard in the whole run`,
      );
    if (status.skippedBytes > 0)
      this.tell(
        'modem',
        `${countOf(status.skippedBytes, 'byte')} could not be decoded; a frame damaged on its way from the modem counts as lost`,
      );
  }

  private withdraw(count: number): void {
    let left = count;
    const isTaken = (slot: Slot): boolean => slot.presumed === true && slot.fate === 'lost' && left-- > 0;
    this.slots = this.slots
      .reverse()
      .filter((slot) => !isTaken(slot))
      .reverse();
    if (left > 0) for (const rows of this.presumed.splice(-left)) this.struck.push(rows);
  }
}
