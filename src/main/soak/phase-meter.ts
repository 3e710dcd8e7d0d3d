import type { Design } from '../../core/basis/design.ts';
import type { CoefficientFrame } from '../../core/basis/frame.ts';
import type { BasisFunctions } from '../../core/basis/time-basis.ts';
import { dbToAmplitude, TWO_PI } from '../../core/math/units.ts';
import { type Check, judged, skipped, stretchAt, STRETCHES } from './check.ts';
import { type ClosedForm, type Response, responseOf } from './closed-form.ts';

/** Shares of the bandwidth, taken in turn. Off the carrier a wrong delay shows as a wrong phase. */
const OFFSETS = [0, 0.13, -0.21, 0.34, -0.4];
/** Spreads the samples evenly over a region. */
const GOLDEN_STEP = 0.618_033_988_75;
/** In a fade any error is a large angle, so a response below this share of the mean power is left out. */
const FADED_POWER = 0.25;
/** In units of the error target. Below `floor`, a rise is the method's own variation. */
const LIMITS = { rms: 1, worst: 10, floor: 0.1, rise: 2 };

export interface PhaseErrors {
  /** For each stretch of the run. */
  stretches: { regions: number; rmsRad: number }[];
  worstRad: number;
}

/** Rebuilds the taps of frames as a radio does, and holds their phase against a closed form. */
export class PhaseMeter {
  private readonly expected: Response;
  private readonly counts = new Float64Array(STRETCHES);
  private readonly squares = new Float64Array(STRETCHES);
  private readonly values: Float64Array;
  private readonly offsetsHz: number[];
  private worstRad = 0;

  constructor(
    form: ClosedForm,
    private readonly design: Design,
    private readonly basis: BasisFunctions,
  ) {
    this.expected = responseOf(form, design);
    this.values = new Float64Array(basis.length);
    // A Hann filter is right only at the carrier.
    this.offsetsHz = design.filter === 'hann' ? [0] : OFFSETS.map((share) => share * design.bandwidthHz);
  }

  get errors(): PhaseErrors {
    const stretches = Array.from(this.counts, (regions, i) => ({
      regions,
      rmsRad: Math.sqrt(this.squares[i] / Math.max(1, regions)),
    }));
    return { stretches, worstRad: this.worstRad };
  }

  /** `share` tells how far into the run the frame is. */
  add(frame: CoefficientFrame, share: number): void {
    const { regionSamples } = this.design;
    const place = Math.floor(((frame.region * GOLDEN_STEP) % 1) * regionSamples);
    const offsetHz = this.offsetsHz[frame.region % this.offsetsHz.length];
    const [re, im] = this.expected(BigInt(frame.region) * BigInt(regionSamples) + BigInt(place), offsetHz);
    if (re * re + im * im < FADED_POWER) return;
    const [foundRe, foundIm] = this.responseOf(frame, place, offsetHz);
    const isSilent = foundRe === 0 && foundIm === 0;
    const errorRad = isSilent
      ? Math.PI
      : Math.atan2(foundIm * re - foundRe * im, foundRe * re + foundIm * im);
    const stretch = stretchAt(share);
    this.counts[stretch]++;
    this.squares[stretch] += errorRad ** 2;
    this.worstRad = Math.max(this.worstRad, Math.abs(errorRad));
  }

  /** H = Σ_l Σ_d Υ[l, d]·f_d[m]·exp(−j2πf(c + l − latency) / fs) */
  private responseOf(frame: CoefficientFrame, place: number, offsetHz: number): [number, number] {
    const { values, design } = this;
    const { coefficients, commonDelaySamples } = frame;
    for (let d = 0; d < values.length; d++) values[d] = this.basis[d][place];
    const radPerSample = (-TWO_PI * offsetHz) / design.sampleRateHz;
    let [re, im] = [0, 0];
    for (let tap = 0, at = 0; tap < design.taps; tap++) {
      let [tapRe, tapIm] = [0, 0];
      for (let d = 0; d < values.length; d++) {
        tapRe += values[d] * coefficients[at++];
        tapIm += values[d] * coefficients[at++];
      }
      const turnRad = radPerSample * (commonDelaySamples + tap - design.latencySamples);
      const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)];
      re += tapRe * cos - tapIm * sin;
      im += tapRe * sin + tapIm * cos;
    }
    return [re, im];
  }
}

const mrad = (rad: number): string => (1000 * rad).toPrecision(3);

/** An error of the target's size, at right angles to the response, turns it by that many radians. */
export function phaseCheck(link: string, errors: PhaseErrors | null, errorTargetDb: number): Check {
  const name = `Phase, link ${link}`;
  if (!errors) return skipped(name, 'this channel has no closed form');
  const levels = errors.stretches.filter(({ regions }) => regions > 0).map(({ rmsRad }) => rmsRad);
  if (levels.length === 0) return skipped(name, 'the channel was in a fade throughout');
  const targetRad = dbToAmplitude(errorTargetDb);
  const [first, last, most] = [levels[0], levels[levels.length - 1], Math.max(...levels)];
  const regions = errors.stretches.reduce((sum, stretch) => sum + stretch.regions, 0);
  return judged(
    name,
    most <= LIMITS.rms * targetRad &&
      errors.worstRad <= LIMITS.worst * targetRad &&
      last <= Math.max(LIMITS.rise * first, LIMITS.floor * targetRad),
    `${mrad(first)} mrad RMS in the first tenth, ${mrad(last)} in the last, at most ${mrad(most)} ` +
      `(limit ${mrad(targetRad)}); the worst of ${regions} regions ${mrad(errors.worstRad)}`,
  );
}
