import type { CalibrationSetup, CalibrationView, PointResult } from '../../api/calibration.ts';
import {
  type Correction,
  type Corrections,
  LINES,
  NO_CORRECTIONS,
  type PerLine,
} from '../../core/calibration/corrections.ts';
import type { Mode, Reading } from '../../core/calibration/line-plan.ts';
import { InputError } from '../../core/input-error.ts';
import type { TypedLevels } from '../meters/typed-meter.ts';
import { oneAtATime } from '../one-at-a-time.ts';
import type { Call } from '../service/handlers.ts';
import { calibrate, MAX_READINGS, rowsOf } from './automatic.ts';
import { Equipment } from './equipment.ts';
import { areSame, History, isSame } from './history.ts';
import { saveRows } from './profile-store.ts';
import { type AppliedCalibration, calibrationFor } from './profiles.ts';
import type { Rig } from './rig.ts';
import { resultOf, sweep } from './sweep.ts';

const MAX_UNDO = 1000;
/** A transmitter that no page has looked at for so long goes quiet until one does. */
const UNWATCHED_MS = 300_000;

/** A radio that an engineer is calibrating in the app. */
export class Session {
  private readonly inTurn = oneAtATime();
  private readonly closing = new AbortController();
  private readonly watchdog = setTimeout(() => this.goQuiet(), UNWATCHED_MS).unref();
  private readonly history = new History();
  private readonly earlier: Corrections[] = [];
  private reading: Reading | null = null;
  private quiet = false;
  private automatic = false;

  private constructor(
    private readonly home: string,
    private readonly equipment: Equipment,
    private readonly desk: { levels: TypedLevels },
    private rig: Rig,
    private stored: AppliedCalibration,
  ) {}

  /** Starts the test tone, with the device's profile applied. */
  static async open(home: string, setup: CalibrationSetup): Promise<Session> {
    const desk = { levels: { tone: 0 } };
    const equipment = await Equipment.open(home, setup, async () => desk.levels);
    try {
      const rig = await equipment.tune('tone');
      const stored = await calibrationFor(home, equipment.target.identity.serial, rig.point);
      const session = new Session(home, equipment, desk, rig, stored);
      await rig.start(session.saved);
      return session;
    } catch (error) {
      await equipment.close();
      throw error;
    }
  }

  get view(): CalibrationView {
    const { equipment, rig, reading, automatic, stored } = this;
    const { point, plan, corrections } = rig;
    return {
      ...{ setup: equipment.setup, device: equipment.target.identity, meter: equipment.meter.name },
      ...{ point, plan, corrections, reading, automatic, ...this.history.view(rig.lines) },
      ...{ canUndo: this.earlier.length > 0, unsaved: !areSame(corrections, this.saved) },
      ...{ revision: stored.profile?.revision ?? null, warnings: stored.warnings },
    };
  }

  async read(): Promise<CalibrationView> {
    return this.automatic ? this.view : this.change(() => this.measure());
  }

  adjust(changes: PerLine<Correction>, continued: boolean): Promise<CalibrationView> {
    return this.change(async () => {
      const old = this.rig.corrections;
      if (areSame(old, { ...old, ...changes })) return;
      await this.set({ ...old, ...changes });
      if (!continued) this.remember(old);
      await this.measure();
    });
  }

  undo(): Promise<CalibrationView> {
    return this.change(async () => {
      const old = this.earlier.pop();
      if (old) await this.set(old);
      await this.measure();
    });
  }

  enter(levels: TypedLevels): Promise<CalibrationView> {
    return this.change(async () => {
      if (!this.isTyped) throw new InputError('the readings come from a meter, and cannot be typed');
      this.desk.levels = levels;
      this.note(await this.rig.read());
    });
  }

  setMode(mode: Mode): Promise<CalibrationView> {
    return this.change(async () => {
      await this.retune(mode, this.rig.corrections);
      this.history.restart();
    });
  }

  save(): Promise<CalibrationView> {
    return this.change(async () => {
      const { rig, history, saved } = this;
      // An untouched zero is no calibration, and for the receiver's offset it would switch UHD's notch off.
      const lines = LINES.filter(
        (line) =>
          !isSame(rig.corrections[line], saved[line]) ||
          (line in history.before && !isSame(saved[line], NO_CORRECTIONS[line])),
      );
      if (lines.length === 0) throw new InputError('nothing has been corrected yet');
      const rows = rowsOf(rig, lines, history.before, history.levelsAt(rig.corrections));
      await saveRows(this.home, rig.target.identity, rows);
      await this.reload();
    });
  }

  calibrate(call: Call): Promise<PointResult> {
    return this.unattended(call, async (signal) => {
      const old = this.rig.corrections;
      const onReading = (reading: Reading, count: number): void => {
        this.note(reading);
        call.progress({ share: count / MAX_READINGS, text: `Reading ${count}` });
      };
      const outcome = await calibrate(this.rig, { signal, onReading });
      this.remember(old);
      return resultOf(this.equipment.setup.carrierHz, outcome);
    });
  }

  /** Afterwards the radio is back at its own frequency, with the new profile applied. */
  sweep(carriersHz: number[], call: Call): Promise<PointResult[]> {
    return this.unattended(call, async (signal) => {
      const { home, equipment, rig } = this;
      const { mode } = rig.plan;
      if (mode !== 'tone')
        throw new InputError('a sweep needs the test tone, since it cannot tune a generator');
      const onTuned = (_: Rig, i: number): void =>
        call.progress({ share: i / carriersHz.length, text: `${carriersHz[i] / 1e6} MHz` });
      try {
        return await sweep(equipment, carriersHz, { home, mode, save: true, signal, onTuned });
      } finally {
        await this.reload();
        this.remember(rig.corrections);
        await this.retune(mode, { ...rig.corrections, ...this.stored.corrections });
      }
    });
  }

  /** After the profile has changed on disk. The radio keeps its corrections. */
  async reload(): Promise<void> {
    this.stored = await calibrationFor(this.home, this.rig.target.identity.serial, this.rig.point);
  }

  async close(): Promise<void> {
    clearTimeout(this.watchdog);
    this.closing.abort(new Error('the radio was closed'));
    await this.inTurn(() => this.equipment.close());
  }

  private get saved(): Corrections {
    return { ...NO_CORRECTIONS, ...this.stored.corrections };
  }

  private get isTyped(): boolean {
    return this.equipment.setup.meter.kind === 'typed';
  }

  private withRadio<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      this.closing.signal.throwIfAborted();
      this.watchdog.refresh();
      if (this.quiet) await this.rig.start(this.rig.corrections);
      this.quiet = false;
      return work();
    });
  }

  private async change(work: () => Promise<void>): Promise<CalibrationView> {
    this.requireIdle();
    return this.withRadio(() => work().then(() => this.view));
  }

  private async unattended<Result>(
    call: Call,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    this.requireIdle();
    if (this.isTyped) throw new InputError('with typed levels, follow the suggested settings instead');
    this.automatic = true;
    try {
      return await this.withRadio(() => work(AbortSignal.any([call.signal, this.closing.signal])));
    } finally {
      this.automatic = false;
    }
  }

  private requireIdle(): void {
    if (this.automatic) throw new InputError('automatic calibration is under way; cancel it first');
  }

  private async retune(mode: Mode, corrections: Corrections): Promise<void> {
    const rig = await this.equipment.tune(mode);
    await rig.start(corrections);
    [this.rig, this.reading] = [rig, null];
  }

  private async set(corrections: Corrections): Promise<void> {
    await this.rig.set(corrections);
    this.reading = null;
  }

  private remember(corrections: Corrections): void {
    if (this.earlier.push(corrections) > MAX_UNDO) this.earlier.shift();
  }

  private async measure(): Promise<void> {
    if (this.isTyped) return;
    this.reading = null;
    this.note(await this.rig.read());
  }

  private note(reading: Reading): void {
    this.reading = reading;
    if (!reading.problem) this.history.add(this.rig.corrections, reading.dbc);
  }

  private goQuiet(): void {
    // A radio that cannot be told has failed, and the next reading says so.
    this.inTurn(async () => {
      this.quiet = true;
      await this.rig.target.transmit({ kind: 'off' });
    }).catch(() => undefined);
  }
}
