import { CaptureAnalyser } from '../../core/calibration/capture-analyser.ts';
import type { LinePlan, Reading } from '../../core/calibration/line-plan.ts';
import type { CalibrationTarget } from '../calibrating/target.ts';
import type { PowerMeter } from './power-meter.ts';

const CAPTURE_SAMPLES = 2 ** 14;

/** The radio's own receiver. */
export class ReceiverMeter implements PowerMeter {
  readonly name = "the radio's receiver";
  readonly view = 'samples';
  private readonly analyser: CaptureAnalyser;

  constructor(private readonly radio: Pick<CalibrationTarget, 'capture' | 'sampleRateHz'>) {
    this.analyser = new CaptureAnalyser(CAPTURE_SAMPLES, radio.sampleRateHz);
  }

  async read(plan: LinePlan): Promise<Reading> {
    return this.analyser.analyse(await this.radio.capture(CAPTURE_SAMPLES), plan);
  }

  /** The radio belongs to whoever opened it. */
  async close(): Promise<void> {}
}
