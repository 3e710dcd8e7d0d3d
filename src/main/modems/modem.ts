import type { ModemSetup, ModemState, ModemStatus, ModemView } from '../../api/modems.ts';
import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import { FLOOD, FloodGate } from './flood-gate.ts';
import { hostTimeS, ModemClock } from './host-clock.ts';
import { Intake, type Piece } from './intake.ts';
import { RecentInput } from './recent-input.ts';
import { Senders, type SendersListener } from './senders.ts';
import { type SilenceListener, SilenceWatch } from './silence.ts';
import { openTerminal, type Terminal } from './software/terminal.ts';
import { Line } from './transports/line.ts';

/** A frame is waited for this long before it counts as lost. An unplug is noticed well within it. */
export const HOLD_S = 0.5;
const TICK_MS = 50;
/** A break is noticed within this many ticks, which take longer where this thread is held up. */
const NOTICE_TICKS = 5;
const BOOTING = /U-Boot (SPL )?\d|Booting Linux|Starting kernel|ESP-ROM:|rst:0x/;
const REBOOT_STEP_S = 1;
/** A line that comes this soon after a port is opened may have lost its start. */
const CUT_LINE_S = 0.03;
/** A file's old frames are put this far back, so that they keep their spacing and precede all new ones. */
const LONG_AGO_S = 1e8;
const LISTED_SENDERS = 20;

export interface ModemListener extends Partial<SendersListener>, SilenceListener {
  piece?(piece: Piece): void;
  outage?(cause: string, timeS: number): void;
  back?(timeS: number): void;
}

/** One connected modem: its line, its decoder and the account of what it hears. */
export class Modem {
  state: ModemState = 'off';
  senders: Senders;
  /** The software modem's end of the line. */
  terminal: Terminal | undefined;
  /** Set where frames carry the run's own time; whoever sets it also calls `settle`. */
  keepsRunTime = false;
  readonly recent = new RecentInput();
  private intake: Intake;
  private line: Line | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly silence: SilenceWatch;
  private readonly ticksS = [hostTimeS()];
  private readonly clock = new ModemClock();
  private readonly counts = { failedChecksums: 0, outages: 0, simulated: false };
  private cause: string | null = null;
  private times = { connectedS: NaN, firstByteS: NaN, lastByteS: NaN, backS: Infinity, oldOffsetS: NaN };
  private isPreview = false;
  private isStarted = false;

  constructor(
    public setup: ModemSetup,
    private readonly listener: ModemListener = {},
  ) {
    this.intake = new Intake(setup, this.take);
    this.senders = new Senders(setup, listener);
    this.silence = new SilenceWatch(listener);
  }

  get status(): ModemStatus {
    const { state, cause, intake, senders } = this;
    const advice = this.setup.role === 'receiver' ? intake.advice : undefined;
    return {
      ...{ state, cause, ...this.counts, format: intake.format ?? null },
      ...{ bytes: this.recent.bytes, skippedBytes: intake.skippedBytes },
      hints: [...(advice ? [advice] : []), ...intake.notes],
      followed: senders.isChosen ? senders.followed.sender : null,
      framesPerSecond: senders.followed.framesPerSecond || null,
      senders: senders.totals.slice(0, LISTED_SENDERS),
    };
  }

  get view(): ModemView {
    return { ...this.status, raw: this.recent.shownRaw, frames: this.recent.shownFrames };
  }

  async open(): Promise<void> {
    let { transport } = this.setup;
    if (transport.kind === 'software') {
      this.terminal = await openTerminal();
      this.counts.simulated = true;
      transport = { kind: 'serial', path: this.terminal.path, baudRate: 3_000_000 };
    }
    // A file is read at our own pace, and the software modem sends at the run's.
    const { kind } = this.setup.transport;
    const gate = kind === 'file' || kind === 'software' ? undefined : new FloodGate(kind === 'udp');
    this.line = new Line(transport, {
      data: (given, isOld) => {
        const arrivalS = hostTimeS();
        const bytes = gate ? gate.admit(given, arrivalS, this.intake.format) : given;
        if (bytes) return this.receive({ bytes, isOld, arrivalS });
        if (this.setup.role === 'sender') return;
        this.intake.end();
        this.beginOutage('waiting', FLOOD, arrivalS);
      },
      lost: (cause) => {
        this.intake.end();
        this.beginOutage('outage', cause, this.ticksS[0]);
      },
      connected: () => this.connected(),
    });
    await this.line.open().catch(async (error: unknown) => {
      await this.terminal?.close();
      throw error;
    });
    this.timer = setInterval(() => this.tick(), TICK_MS);
  }

  /** Takes another format, mapping or sender. The counts begin anew, and the kept input is shown as it now reads. */
  reconfigure(setup: ModemSetup): void {
    this.intake = new Intake(setup, this.take);
    [this.setup, this.senders, this.isPreview] = [setup, new Senders(setup, this.listener), true];
    this.recent.clearFrames();
    for (const [i, pieces] of this.recent.kept.entries()) {
      if (i > 0) this.intake.end();
      for (const piece of pieces) this.intake.push(piece);
    }
    this.intake.tick(false);
    this.isPreview = false;
  }

  /** False where the console cannot be reached. Start commands are sent again after each reconnection. */
  async command(which: 'start' | 'stop'): Promise<boolean> {
    this.isStarted = which === 'start';
    return (
      (await this.line?.send(this.isStarted ? this.setup.startCommands : this.setup.stopCommands)) ?? false
    );
  }

  settle(untilS: number): void {
    if (this.times.backS <= untilS) {
      this.senders.followed.endOutage(this.times.backS);
      this.times.backS = Infinity;
    }
    this.senders.settle(untilS);
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    if (this.isStarted) await this.command('stop');
    await this.line?.close();
    await this.terminal?.close();
    this.intake.end();
    this.senders.finish();
    this.state = 'off';
  }

  private connected(): void {
    const nowS = hostTimeS();
    this.times = { ...this.times, connectedS: nowS, firstByteS: NaN, oldOffsetS: NaN };
    if (this.state === 'off') {
      this.state = 'listening';
      if (this.setup.framesPerSecond && !this.keepsRunTime) this.senders.followed.expectFrom(nowS);
      return;
    }
    this.state = 'waiting';
    if (this.setup.role === 'sender') this.endOutage(nowS);
    if (this.isStarted) void this.command('start');
  }

  private beginOutage(state: 'outage' | 'waiting', cause: string, sinceS: number): void {
    if (this.state === 'listening') {
      this.counts.outages++;
      this.listener.outage?.(cause, sinceS);
    }
    [this.state, this.cause, this.times.backS] = [state, cause, Infinity];
    this.senders.beginOutage(sinceS);
    this.silence.reset();
  }

  private endOutage(timeS: number): void {
    [this.state, this.cause, this.times.backS] = ['listening', null, timeS];
    this.listener.back?.(timeS);
  }

  private receive(piece: Piece): void {
    const { times, recent } = this;
    if (Number.isNaN(times.firstByteS)) times.firstByteS = piece.arrivalS;
    times.lastByteS = piece.arrivalS;
    recent.addPiece(piece);
    this.silence.hear();
    this.listener.piece?.(piece);
    if (this.setup.role === 'sender') return;
    this.intake.push(piece);
    const text = this.setup.transport.kind === 'serial' ? this.intake.unreadText : '';
    if (this.state === 'listening' && BOOTING.test(text))
      this.beginOutage('waiting', 'the modem is booting', piece.arrivalS - HOLD_S);
  }

  private tick(): void {
    const nowS = hostTimeS();
    if (this.ticksS.push(nowS) > NOTICE_TICKS) this.ticksS.shift();
    this.intake.tick(nowS - this.times.lastByteS > TICK_MS / 1000);
    if (this.keepsRunTime) return;
    if (this.state === 'listening' && this.setup.role === 'receiver')
      this.silence.tick(TICK_MS / 1000, this.setup.framesPerSecond);
    // After a file's old frames, silence is not loss: nothing may be writing to it any more.
    if (Number.isNaN(this.times.oldOffsetS)) this.settle(nowS - HOLD_S);
    else if (nowS - this.times.lastByteS > TICK_MS / 1000) this.senders.finish();
  }

  private readonly take = (frame: ModemFrame, { arrivalS, isOld }: Piece): void => {
    const { times, counts } = this;
    this.recent.addFrame(frame);
    if (this.isPreview) return;
    counts.simulated ||= frame.simulated;
    if (frame.outcome === 'corrupt') return void counts.failedChecksums++;
    if (this.mayBeCut()) return;
    if (this.keepsRunTime) return this.senders.add(frame, frame.timeS);
    if (isOld) {
      times.oldOffsetS ||= arrivalS - LONG_AGO_S - (frame.timeS || 0);
      return this.senders.add(frame, frame.timeS + times.oldOffsetS);
    }
    if (!Number.isNaN(times.oldOffsetS)) this.senders.beginOutage(arrivalS);
    times.oldOffsetS = NaN;
    // A clock that has begun again tells since when the modem has been up.
    if (this.clock.stepBackS(frame.timeS) > Math.max(REBOOT_STEP_S, frame.timeS))
      this.beginOutage(
        'waiting',
        "the modem's clock began again, so it has rebooted",
        arrivalS - frame.timeS - REBOOT_STEP_S,
      );
    const timeS = this.clock.place(frame.timeS, arrivalS);
    if (this.state === 'waiting') this.endOutage(timeS);
    this.senders.add(frame, timeS);
  };

  /** True at most once for each connection. */
  private mayBeCut(): boolean {
    const { times, setup, intake } = this;
    const isEarly = times.firstByteS - times.connectedS < CUT_LINE_S;
    times.connectedS = NaN;
    return (
      isEarly &&
      setup.transport.kind === 'serial' &&
      (intake.format === 'columns' || intake.format === 'pattern')
    );
  }
}
