import type { Detection } from './detector.ts';
import {
  analyse,
  FFT_SIZE,
  GUARD_SAMPLES,
  LONG_GUARD_SAMPLES,
  LONG_TRAINING_PERIOD,
  LONG_TRAINING_SIGNS,
  ROW_LENGTH,
  SUBCARRIERS,
  synthesise,
  TRAINING_SAMPLES,
} from './ofdm.ts';
import { derotate, Repetition } from './samples.ts';

export interface Synchronisation {
  /** The frame's first sample, as it arrives on the strongest path. */
  start: number;
  /** The first sample of the FFT window for the first long training symbol. */
  windowStart: number;
  /** The carrier offset. */
  radiansPerSample: number;
}

const LONG_SYMBOL_AT = TRAINING_SAMPLES + LONG_GUARD_SAMPLES;
/** How far on each side of the detector's guess the long training is sought. */
const SEARCH_SAMPLES = 48;
const LAGS = 2 * SEARCH_SAMPLES + 1;
const MIN_REPETITION = 0.25;
/**
 * A channel's delay profile has at least this share within one of these spans; that of noise or a tone is
 * flat. The longer span admits echoes beyond the guard interval, which the low rates survive.
 */
const CONCENTRATIONS = [
  { span: GUARD_SAMPLES, share: 0.55 },
  { span: LONG_GUARD_SAMPLES, share: 0.85 },
];

/** Undoes the training's signs, and tapers the band so that a strong path's side lobes hide no weak one. */
const PROFILE_WEIGHTS = Float64Array.from(
  SUBCARRIERS,
  (k, column) => LONG_TRAINING_SIGNS[column] * Math.cos((Math.PI * k) / 60),
);

/**
 * The interference from a path, by its delay after the FFT window's start (from −32). It grows in
 * proportion outside the guard interval, and fades inside it as the filters' ringing does.
 */
const INTERFERENCE = Float64Array.from({ length: FFT_SIZE + GUARD_SAMPLES }, (_, i) => {
  const beyondGuard = Math.abs(i - FFT_SIZE / 2 - GUARD_SAMPLES / 2) - GUARD_SAMPLES / 2;
  return Math.log1p(Math.exp(beyondGuard));
});

/** Confirms a detection on the long training field, and takes fine timing and carrier offset from it. */
export class Synchroniser {
  private readonly searched = new Float64Array(2 * (LAGS + 2 * FFT_SIZE));
  private readonly matches = new Float64Array(LAGS + FFT_SIZE);
  private readonly training = new Float64Array(4 * FFT_SIZE);
  private readonly period = new Float64Array(2 * FFT_SIZE);
  private readonly row = new Float64Array(ROW_LENGTH);
  /** Power by delay after the strongest path, from −32. */
  private readonly profile = new Float64Array(FFT_SIZE);
  private readonly repetition = new Repetition();

  synchronise(samples: Float32Array, detection: Detection): Synchronisation | undefined {
    const strongest = this.findStrongestPath(samples, detection);
    // From the middle of the double guard, paths up to 16 samples earlier or later are free of interference.
    const safeStart = strongest - GUARD_SAMPLES;
    derotate(samples, safeStart, detection.radiansPerSample, this.training);
    const repetition = this.repetition.clear().accumulate(this.training, 0, FFT_SIZE, FFT_SIZE);
    if (!repetition.exceeds(MIN_REPETITION)) return undefined;
    const radiansPerSample = detection.radiansPerSample + repetition.angle / FFT_SIZE;

    derotate(samples, safeStart, radiansPerSample, this.training);
    this.measureProfile();
    if (!CONCENTRATIONS.some(({ span, share }) => this.concentration(span) > share)) return undefined;
    return {
      start: strongest - LONG_SYMBOL_AT,
      windowStart: strongest - this.bestAdvance(),
      radiansPerSample,
    };
  }

  /** The sample at which the known long symbol matches best, twice in a row. */
  private findStrongestPath(samples: Float32Array, { start, radiansPerSample }: Detection): number {
    const { searched, matches } = this;
    const known = LONG_TRAINING_PERIOD;
    const first = start + LONG_SYMBOL_AT - SEARCH_SAMPLES;
    derotate(samples, first, radiansPerSample, searched);
    for (let lag = 0; lag < matches.length; lag++) {
      let re = 0;
      let im = 0;
      for (let i = 0, at = 2 * lag; i < known.length; i += 2, at += 2) {
        re += searched[at] * known[i] + searched[at + 1] * known[i + 1];
        im += searched[at + 1] * known[i] - searched[at] * known[i + 1];
      }
      matches[lag] = re * re + im * im;
    }
    let best = 0;
    for (let lag = 1; lag < LAGS; lag++) {
      if (matches[lag] * matches[lag + FFT_SIZE] > matches[best] * matches[best + FFT_SIZE]) best = lag;
    }
    return first + best;
  }

  private measureProfile(): void {
    const { training, period, row, profile } = this;
    for (let i = 0; i < period.length; i++) period[i] = training[i] + training[i + period.length];
    analyse(period, row, 0);
    for (let i = 0; i < row.length; i++) row[i] *= PROFILE_WEIGHTS[i >> 1];
    synthesise(row, period);
    for (let i = 0; i < FFT_SIZE; i++) {
      const at = 2 * ((i - FFT_SIZE / 2 + GUARD_SAMPLES) & (FFT_SIZE - 1));
      profile[i] = period[at] * period[at] + period[at + 1] * period[at + 1];
    }
  }

  /** The largest share of the profile within `span` samples, with one to spare at each end. */
  private concentration(span: number): number {
    const { profile } = this;
    let total = 0;
    for (let i = 0; i < FFT_SIZE; i++) total += profile[i];
    let most = 0;
    for (let first = FFT_SIZE / 2 - span; first <= FFT_SIZE / 2; first++) {
      let inside = 0;
      for (let i = first - 1; i <= first + span + 1; i++) inside += profile[i & (FFT_SIZE - 1)];
      most = Math.max(most, inside);
    }
    return most / total;
  }

  /** How far before the strongest path's symbol the FFT window meets the least interference. */
  private bestAdvance(): number {
    let best = 0;
    let least = Infinity;
    for (let advance = 0; advance <= GUARD_SAMPLES; advance++) {
      let interference = 0;
      for (let i = 0; i < FFT_SIZE; i++) interference += this.profile[i] * INTERFERENCE[i + advance];
      if (interference >= least) continue;
      least = interference;
      best = advance;
    }
    return best;
  }
}
