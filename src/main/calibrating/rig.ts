import {
  type Corrections,
  type Gains,
  type Line,
  linesOf,
  NO_CORRECTIONS,
  type OperatingPoint,
} from '../../core/calibration/corrections.ts';
import {
  type LinePlan,
  type Mode,
  planLines,
  type Reading,
  receiveOffsetHz,
  TONE_AMPLITUDE,
  TONE_OFFSET_HZ,
} from '../../core/calibration/line-plan.ts';
import type { PowerMeter } from '../meters/power-meter.ts';
import type { CalibrationTarget, Route } from './target.ts';

export interface RigSettings extends Gains {
  loHz: number;
  mode: Mode;
  /** How the tone reaches the radio's own receiver, where that is the meter. */
  route: Route;
}

/** A radio and a meter, set up at one frequency. Calls are made one at a time. */
export class Rig {
  corrections = NO_CORRECTIONS;

  private constructor(
    readonly target: CalibrationTarget,
    readonly meter: PowerMeter,
    /** As read back, but without the receive offset: a run's tuning, under which the results are kept. */
    readonly point: OperatingPoint,
    readonly plan: LinePlan,
  ) {}

  /** The transmitter is quiet while the radio tunes, and until `start`. */
  static async tune(target: CalibrationTarget, meter: PowerMeter, settings: RigSettings): Promise<Rig> {
    const { loHz, mode, route, txGainDb, rxGainDb } = settings;
    const offsetHz = receiveOffsetHz(mode, meter.view);
    await target.transmit({ kind: 'off' });
    const tuning = await target.tune({ txLoHz: loHz, rxLoHz: loHz - offsetHz }, offsetHz ? route : 'ports');
    const gains = await target.setGains({ txGainDb, rxGainDb });
    const point = { txLoHz: tuning.txLoHz, rxLoHz: tuning.txLoHz, ...gains };
    return new Rig(target, meter, point, planLines(tuning, mode, meter.view));
  }

  /** Those that the meter can see. */
  get lines(): Line[] {
    return linesOf(this.plan.linesHz).map(([line]) => line);
  }

  async start(corrections: Corrections): Promise<void> {
    await this.set(corrections);
    await this.target.transmit(
      this.plan.mode === 'tone'
        ? { kind: 'tone', offsetHz: TONE_OFFSET_HZ, amplitude: TONE_AMPLITUDE }
        : { kind: 'feed-through' },
    );
  }

  async set(corrections: Corrections): Promise<void> {
    await this.target.setCorrections(corrections);
    this.corrections = corrections;
  }

  read(): Promise<Reading> {
    return this.meter.read(this.plan);
  }
}
