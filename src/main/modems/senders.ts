import type { ModemSetup } from '../../api/modems.ts';
import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import type { LedgerSink } from '../../core/analysis/reception/ledger.ts';
import { SenderAccount, type SenderTotals } from '../../core/analysis/reception/sender-account.ts';

export interface SendersListener extends LedgerSink {
  /** A frame from another sender than the one under test. */
  foreign(frame: ModemFrame, timeS: number): void;
}

/** Stations change their addresses every few minutes, so the longest-known ones make room. */
const MAX_FOREIGN_SENDERS = 256;
const MAX_UNDECIDED_FRAMES = 5000;

const plain = (sender: string): string => sender.trim().toLowerCase().replaceAll('-', ':');

/** The senders that one modem hears: the one under test, and foreign ones, which never enter its figures. */
export class Senders {
  readonly followed: SenderAccount;
  isChosen: boolean;
  private readonly foreign = new Map<string, SenderAccount>();
  private undecided: [ModemFrame, number][] = [];

  constructor(
    private readonly setup: Pick<ModemSetup, 'sender' | 'framesPerSecond' | 'windowFrames'>,
    private readonly listener: Partial<SendersListener>,
  ) {
    this.followed = new SenderAccount(setup.sender ?? '', '', setup, listener);
    this.isChosen = Boolean(setup.sender);
  }

  get totals(): SenderTotals[] {
    const foreign = [...this.foreign.values()]
      .map(({ totals }) => totals)
      .sort((a, b) => b.frames - a.frames);
    const { totals } = this.followed;
    return this.isChosen || totals.sent > 0 ? [totals, ...foreign] : foreign;
  }

  add(frame: ModemFrame, timeS: number): void {
    if (!this.isChosen) {
      if (this.undecided.push([frame, timeS]) >= MAX_UNDECIDED_FRAMES) this.choose();
    } else if (frame.sender === this.followed.sender || plain(frame.sender) === plain(this.followed.sender)) {
      this.followed.add(frame, timeS);
    } else {
      this.accountOf(frame.sender).add(frame, timeS);
      this.listener.foreign?.(frame, timeS);
    }
  }

  beginOutage(sinceS: number): void {
    this.choose();
    for (const account of this.all) account.beginOutage(sinceS);
  }

  settle(untilS: number): void {
    if (this.undecided.length > 0 && !(this.undecided[0][1] > untilS)) this.choose();
    for (const account of this.all) account.settle(untilS);
  }

  finish(): void {
    this.choose();
    for (const account of this.all) account.finish();
  }

  private get all(): SenderAccount[] {
    return [this.followed, ...this.foreign.values()];
  }

  private choose(): void {
    const frames = this.undecided.splice(0);
    const counts = new Map<string, number>();
    // Acknowledgements name no sender, and must not outvote one that is named.
    for (const [{ sender }] of frames) counts.set(sender, (counts.get(sender) ?? 0) + (sender ? 1 : 0));
    if (counts.size === 0) return;
    [[this.followed.sender]] = [...counts].sort((a, b) => b[1] - a[1]);
    this.isChosen = true;
    for (const [frame, timeS] of frames) this.add(frame, timeS);
  }

  private accountOf(sender: string): SenderAccount {
    let account = this.foreign.get(sender);
    if (account) return account;
    if (this.foreign.size >= MAX_FOREIGN_SENDERS)
      this.foreign.delete(this.foreign.keys().next().value as string);
    account = new SenderAccount(sender, '', { windowFrames: this.setup.windowFrames });
    this.foreign.set(sender, account);
    return account;
  }
}
