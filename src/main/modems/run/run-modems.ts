import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeTransport, type ModemSetup } from '../../../api/modems.ts';
import { makeEvent, type Moment, type RunEvent } from '../../../api/run.ts';
import { InputError } from '../../../core/input-error.ts';
import { emptyRow, type FrameRow } from '../../../formats/run/frame-row.ts';
import type { ClockMode } from '../../../formats/stream/messages.ts';
import { roundTo } from '../../../formats/text/number.ts';
import type { Report } from '../../engine/messages.ts';
import type { Plan } from '../../engine/plan.ts';
import { RECORD_FILES } from '../../runs/folder.ts';
import { readFrames } from '../../runs/record-reader.ts';
import type { RecordWriter } from '../../runs/record-writer.ts';
import { Tally } from '../../runs/tally.ts';
import { hostTimeS } from '../host-clock.ts';
import { HOLD_S, type Modem } from '../modem.ts';
import { assignLinks, isSoftware } from './assign.ts';
import { MODEM_FILES_VERSION, MODEM_FRAMES_FILE, ModemFiles, rawFileOf, strikeRows } from './files.ts';
import { Mutes } from './mutes.ts';
import { RunClock } from './run-clock.ts';
import { RunReceiver, type Slot, type Written } from './run-receiver.ts';
import { SoftwareFeed } from './software-feed.ts';

/** Each modem has settled its frames up to here, so rows before it can be put in order. */
const WRITE_BEHIND_S = HOLD_S + 0.15;
const REVIEW_S = 1;
const DRAIN = { stepMs: 20, steps: 500 };

/** Stands between the engine and the record, and puts the modems' frames in place of the engine's own. */
export class RunModems {
  private readonly receivers: RunReceiver[];
  private readonly feeds: SoftwareFeed[] = [];
  private readonly files = new ModemFiles();
  private readonly mutes = new Mutes();
  private readonly clock: RunClock;
  private rowCount = 0;
  private lastElapsedS = 0;
  private reviewedS = 0;
  private isClosed = false;
  private closing: Promise<unknown> | undefined;

  private constructor(
    setups: readonly ModemSetup[],
    private readonly scenario: Plan['scenario'],
  ) {
    this.clock = new RunClock(scenario.links.length);
    this.receivers = assignLinks(setups, scenario).map(({ setup, link, isFirstOnLink }, i) => {
      const receiver = new RunReceiver(setup, link, isFirstOnLink, (piece) => this.files.addPiece(i, piece));
      if (setup.transport.kind === 'software')
        this.feeds.push(new SoftwareFeed(receiver.modem, setup.transport.speaks, scenario, link));
      if (setup.role === 'receiver' && !isFirstOnLink)
        receiver.tell(
          'modem',
          `its link has a receiver already, so its frames are only in ${MODEM_FRAMES_FILE}`,
        );
      return receiver;
    });
  }

  /** Connects them all and sends their start commands, or leaves none connected. */
  static async open(setups: readonly ModemSetup[], plan: Plan, clockMode: ClockMode): Promise<RunModems> {
    if (!plan.softwareModems && setups.some(isSoftware))
      throw new InputError('the software modem needs the virtual radio');
    if (clockMode === 'unpaced' && !setups.every(isSoftware))
      throw new InputError('real modems send in real time, so a run with them cannot be fast');
    const run = new RunModems(setups, plan.scenario);
    try {
      for (const modem of run.modems) await modem.open();
      for (const modem of run.modems) {
        if (await modem.command('start')) continue;
        throw new InputError('its start commands could not be sent', { key: `modem ${modem.setup.name}` });
      }
      return run;
    } catch (error) {
      await run.disconnect();
      throw error;
    }
  }

  get modems(): Modem[] {
    return this.receivers.map(({ modem }) => modem);
  }

  /** For the `started` event. */
  get description(): string {
    return ` with ${this.modems.map(({ setup }) => `modem ${setup.name}`).join(', ')}`;
  }

  /** A listener for the engine's reports, which passes each on to `take` with the modems' rows and events. */
  before(
    take: (report: Report) => void,
    fail: (error: unknown) => void,
    record: RecordWriter,
  ): (report: Report) => void {
    let passing = Promise.resolve();
    return (report) => {
      passing = passing
        .then(() => (this.isClosed ? undefined : this.pass(report, record)))
        .then((passed) => passed && take(passed));
      passing.catch(fail);
    };
  }

  /** The last report waits for the frames still on their way. */
  private pass(report: Report, record: RecordWriter): Report | Promise<Report> {
    this.clock.add(report.trace ?? [], report.clock);
    this.mutes.note(report.events);
    for (const feed of this.feeds) feed.speak(report.rows);
    if (report.totals) return this.passLast(report, record, report.totals.emulatedS);
    for (const feed of this.feeds) feed.settle();
    const nowS = hostTimeS();
    if (nowS - this.reviewedS > REVIEW_S) {
      this.reviewedS = nowS;
      for (const receiver of this.receivers) receiver.review();
    }
    const heardS = this.feeds.map(({ heardUntilS }) => heardUntilS);
    const untilS =
      heardS.length > 0 ? Math.min(...heardS) : Math.min(nowS - WRITE_BEHIND_S, this.clock.knownUntilS);
    return this.withNews(report, this.takeRows(untilS, this.clock.tracedUntilS, record), record);
  }

  disconnect(): Promise<unknown> {
    return (this.closing ??= Promise.allSettled(this.modems.map((modem) => modem.close())));
  }

  /** Corrects the record where presumed losses were not borne out, and adds the modems' facts to it. */
  async close(record: RecordWriter): Promise<void> {
    this.isClosed = true;
    await this.disconnect();
    const modems = this.receivers.map(({ modem: { setup, status }, link }, i) => ({
      ...{
        ...setup,
        ...status,
        state: undefined,
        cause: undefined,
        transport: describeTransport(setup.transport),
      },
      ...{ link: this.scenario.links[link].id, raw: status.bytes > 0 ? rawFileOf(i) : null },
    }));
    const struck = this.receivers.flatMap((receiver) => receiver.struck);
    const simulated = record.manifest.simulated || modems.some((modem) => modem.simulated);
    const correctedRows = struck.filter(([row]) => !Number.isNaN(row)).length;
    record.manifest = { ...record.manifest, simulated, modems, correctedRows };
    record.manifest.versions.modemFiles = String(MODEM_FILES_VERSION);
    this.files.close(record.folder);
    if (struck.length === 0) return;
    await record.closeFrames();
    const [frames, details] = [RECORD_FILES.frames, MODEM_FRAMES_FILE].map((name) =>
      join(record.folder, name),
    );
    await strikeRows(details, new Set(struck.map(([, row]) => row)));
    await strikeRows(frames, new Set(struck.map(([row]) => row)));
    const tally = new Tally(this.scenario.links.map(({ id }) => id));
    await readFrames(frames, (row) => tally.add(row));
    record.tally = tally;
  }

  private async passLast(report: Report, record: RecordWriter, endS: number): Promise<Report> {
    if (this.feeds.length === 0) await sleep(1000 * WRITE_BEHIND_S);
    for (let step = 0; step < DRAIN.steps && this.feeds.some(({ isDrained }) => !isDrained); step++) {
      await sleep(DRAIN.stepMs);
      for (const feed of this.feeds) feed.settle();
    }
    await this.disconnect();
    const rows = this.takeRows(Infinity, endS, record);
    for (const receiver of this.receivers) {
      receiver.review();
      receiver.conclude();
    }
    return this.withNews(report, rows, record, true);
  }

  private withNews(report: Report, rows: FrameRow[], record: RecordWriter, isLast = false): Report {
    const events: RunEvent[] = [];
    for (const receiver of this.receivers) {
      const due = receiver.notices.findLastIndex(
        ({ timeS }) => isLast || this.feeds.length > 0 || timeS <= this.clock.knownUntilS,
      );
      for (const { type, timeS, message, count } of receiver.notices.splice(0, due + 1)) {
        const elapsedS = this.feeds.length > 0 ? this.lastElapsedS : this.clock.at(timeS).elapsedS;
        const details = { link: this.scenario.links[receiver.link].id, count };
        events.push(makeEvent(type, this.momentAt(receiver.link, elapsedS), message, details));
      }
    }
    this.files.flush(record.folder);
    return { ...report, trace: undefined, rows, events: [...events, ...report.events] };
  }

  private momentAt(link: number, exactS: number): Moment {
    const sample = this.clock.nearestSample(link, exactS);
    const elapsedS = roundTo(exactS, 6);
    return {
      elapsedS,
      timeS: roundTo(elapsedS + (sample ? sample.timeS - sample.elapsedS : this.scenario.startS), 6),
    };
  }

  /** The slots up to a time of the modems' and a time of the run's, in order. */
  private takeRows(untilS: number, untilElapsedS: number, record: RecordWriter): FrameRow[] {
    const due: { receiver: RunReceiver; slot: Slot; elapsedS: number; running: boolean }[] = [];
    for (const receiver of this.receivers) {
      receiver.slots = receiver.slots.filter((slot) => {
        const at = receiver.modem.keepsRunTime
          ? { elapsedS: slot.timeS, running: true }
          : this.clock.at(slot.timeS);
        if (slot.timeS > untilS || (at.running && at.elapsedS > untilElapsedS)) return true;
        due.push({ receiver, slot, elapsedS: at.elapsedS, running: at.running });
        return false;
      });
    }
    const rows: FrameRow[] = [];
    for (const { receiver, slot, elapsedS, running } of due.sort((a, b) => a.elapsedS - b.elapsedS))
      receiver.noteWritten(slot, running ? this.write(receiver, slot, elapsedS, record, rows) : [NaN, NaN]);
    return rows;
  }

  private write(
    receiver: RunReceiver,
    slot: Slot,
    atS: number,
    record: RecordWriter,
    rows: FrameRow[],
  ): Written {
    const { link, modem } = receiver;
    const { seq, frame } = slot;
    const isMuted = slot.fate !== 'foreign' && this.mutes.covers(this.scenario.links[link].id, atS);
    const fate = isMuted ? 'outage' : slot.fate;
    // A frame that was held up beyond the wait takes the newest row's time, so that rows stay in order.
    const elapsedS = (this.lastElapsedS = Math.max(this.lastElapsedS, atS));
    const { poses = [], ...channel } = this.clock.nearestSample(link, elapsedS) ?? {};
    const row: FrameRow = {
      ...{ ...emptyRow(), ...channel, ...this.momentAt(link, elapsedS), link: this.scenario.links[link].id },
      seq: receiver.knowsLoss || fate !== 'received' ? seq : NaN,
      received: fate === 'received',
      rssiDbm: fate === 'lost' ? NaN : (frame?.rssiDbm ?? NaN),
      snrDb: frame ? frame.snrDb || frame.rssiDbm - frame.noiseDbm : NaN,
      simulated: record.manifest.simulated || frame?.simulated === true,
    };
    const details = this.files.addFrame(row, {
      modem: modem.setup.name,
      sender: frame?.sender ?? receiver.sender,
      fate,
      frame,
      poses,
    });
    // Where a sender numbers only some of its frames, the others would make its PER look smaller.
    const counts = fate === 'lost' || (fate === 'received' && !(receiver.knowsLoss && Number.isNaN(seq)));
    if (!receiver.isFirstOnLink || !counts) return [NaN, details];
    rows.push(row);
    return [this.rowCount++, details];
  }
}
