import { dpsSequence } from '../basis/dps.ts';
import { Fft } from '../math/fft.ts';
import { powerOfTwoFrom, type SoundingGrid } from './grid.ts';

/** I = J: the tapers in each direction, and their half bandwidth in bins. */
export const TAPERS = 3;

/** One direction of the scattering function. Its bins go round a circle, with 0 in the first. */
export interface Dimension {
  bins: number;
  /** In ns or in Hz. */
  binWidth: number;
  tapers: Float64Array[];
}

/** The marginals (3.59) and (3.60), scaled so that each adds up to the channel's power. */
export interface Profiles {
  delay: Float64Array;
  doppler: Float64Array;
}

function dimension(length: number, spacing: number): Dimension {
  const bins = powerOfTwoFrom(length);
  const tapers = Array.from({ length: TAPERS }, (_, order) => dpsSequence(length, TAPERS / length, order));
  return { bins, binWidth: 1 / (bins * spacing), tapers };
}

/** The multitaper estimate (3.57) of the local scattering function, for one stretch at a time. */
export class ScatteringEstimator {
  readonly delay: Dimension;
  readonly doppler: Dimension;
  /** C[n, p] of the last stretch; the Doppler bin p runs fastest. */
  readonly scattering: Float64Array;
  private readonly overTones: Fft;
  private readonly overTime: Fft;
  private readonly impulse: Float64Array;
  private readonly histories: Float64Array;
  private readonly spectrum: Float64Array;

  constructor(readonly grid: SoundingGrid) {
    this.delay = dimension(grid.tones, grid.toneSpacingHz / 1e9);
    this.doppler = dimension(grid.stretchSnapshots, grid.snapshotSamples / grid.sampleRateHz);
    this.scattering = new Float64Array(this.delay.bins * this.doppler.bins);
    this.overTones = new Fft(this.delay.bins);
    this.overTime = new Fft(this.doppler.bins);
    this.impulse = new Float64Array(2 * this.delay.bins);
    this.histories = new Float64Array(2 * this.scattering.length);
    this.spectrum = new Float64Array(2 * this.doppler.bins);
  }

  /** `responses` holds g[snapshot, tone] as I,Q pairs; the tone runs fastest. */
  estimate(responses: Float64Array): Profiles {
    this.scattering.fill(0);
    for (const toneTaper of this.delay.tapers) {
      this.toDelays(responses, toneTaper);
      for (const timeTaper of this.doppler.tapers) this.addSpectra(timeTaper);
    }
    return this.marginals();
  }

  marginals(): Profiles {
    const [delay, doppler] = [new Float64Array(this.delay.bins), new Float64Array(this.doppler.bins)];
    for (let n = 0, at = 0; n < delay.length; n++) {
      for (let p = 0; p < doppler.length; p++, at++) {
        delay[n] += this.scattering[at];
        doppler[p] += this.scattering[at];
      }
    }
    return { delay, doppler };
  }

  private toDelays(responses: Float64Array, taper: Float64Array): void {
    const { impulse, histories } = this;
    const snapshots = this.doppler.bins;
    for (let m = 0, from = 0; m < snapshots; m++) {
      impulse.fill(0, 2 * taper.length);
      for (let i = 0; i < 2 * taper.length; i++) impulse[i] = responses[from++] * taper[i >> 1];
      this.overTones.inverse(impulse);
      for (let i = 0, to = 2 * m; i < impulse.length; i += 2, to += 2 * snapshots) {
        histories[to] = impulse[i];
        histories[to + 1] = impulse[i + 1];
      }
    }
  }

  private addSpectra(taper: Float64Array): void {
    const { spectrum, histories, scattering } = this;
    const scale = this.delay.bins / this.doppler.bins / TAPERS ** 2;
    for (let from = 0, to = 0; from < histories.length;) {
      for (let i = 0; i < spectrum.length; i++) spectrum[i] = histories[from++] * taper[i >> 1];
      this.overTime.forward(spectrum);
      for (let i = 0; i < spectrum.length; i += 2) {
        scattering[to++] += scale * (spectrum[i] * spectrum[i] + spectrum[i + 1] * spectrum[i + 1]);
      }
    }
  }
}
