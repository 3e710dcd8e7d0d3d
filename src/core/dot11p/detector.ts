import { SHORT_PERIOD_SAMPLES } from './ofdm.ts';
import { Repetition } from './samples.ts';

/** Something that may be a short training field. */
export interface Detection {
  /** Within about two periods of the field's start. */
  start: number;
  /** The carrier offset, unambiguous within ±312.5 kHz. */
  radiansPerSample: number;
}

const WINDOW_PERIODS = 8;
/** Reached at an SNR of −3.7 dB. Noise alone reaches it with probability exp(−128·0.3²) ≈ 10⁻⁵. */
const THRESHOLD = 0.3;

/** Finds the short training field by its repetition every 16 samples, which survives any multipath. */
export class Detector {
  // Summed afresh at each step: a running sum would keep the rounding error of a strong frame.
  private readonly periods = Array.from({ length: WINDOW_PERIODS }, () => new Repetition());
  private readonly window = new Repetition();

  /** The first detection at or after sample `from`. */
  find(samples: Float32Array, from: number): Detection | undefined {
    const { periods, window } = this;
    const lag = SHORT_PERIOD_SAMPLES;
    let best: Detection | undefined;
    let bestMagnitude = 0;
    let bestStep = Infinity;
    for (let step = 0, at = from; 2 * (at + 2 * lag) <= samples.length; step++, at += lag) {
      periods[step % WINDOW_PERIODS].clear().accumulate(samples, at, at + lag, lag);
      if (step < WINDOW_PERIODS - 1) continue;
      window.clear();
      for (const period of periods) window.add(period);
      // The threshold is crossed as the field enters the window; the peak comes when it fills it.
      if (window.exceeds(THRESHOLD) && window.magnitude > bestMagnitude) {
        best = { start: at - (WINDOW_PERIODS - 1) * lag, radiansPerSample: window.angle / lag };
        bestMagnitude = window.magnitude;
        bestStep = step;
      }
      if (step >= bestStep + WINDOW_PERIODS / 2) break;
    }
    return best;
  }
}
