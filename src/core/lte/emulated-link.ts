import type { Channel } from '../channel.ts';
import { createConvolver } from '../signal/convolver.ts';
import { type Convolver, rebuildTaps } from '../signal/reference-convolver.ts';
import { TWO_PI } from '../math/units.ts';
import type { PathSet } from '../propagation/path-set.ts';
import type { Ofdm } from './ofdm.ts';
import type { ResourceGrid } from './resource-grid.ts';

/** A `Channel`, or anything else that makes its frames. */
export type FrameSource = Pick<Channel, 'design' | 'basis' | 'compute'> & { model: { paths: PathSet } };

export const pathPower = ({ gains }: PathSet, path: number): number =>
  gains[2 * path] ** 2 + gains[2 * path + 1] ** 2;

/**
 * Takes a grid through OFDM and the emulator, sample by sample, so with the interference between subcarriers
 * and symbols. The receiver's timing and gain are ideal: the earliest path has no delay, and the paths'
 * powers add up to 1.
 */
export class EmulatedLink {
  /** y[m, q] without noise. */
  readonly received: Float64Array;
  /** g[m, q]: the response of the taps in the middle of each FFT window (5.3). */
  readonly channel: Float64Array;
  private readonly convolver: Convolver;
  private readonly sent: Float32Array;
  private readonly heard: Float32Array;
  private readonly taps: Float64Array;
  private readonly response: Float64Array;

  /** `source` must run at the OFDM sample rate. */
  constructor(
    private readonly grid: ResourceGrid,
    private readonly ofdm: Ofdm,
    private readonly source: FrameSource,
  ) {
    const { taps, maxDopplerHz, sampleRateHz, errorTargetDb } = source.design;
    this.convolver = createConvolver(
      source.basis.functions,
      taps,
      maxDopplerHz / sampleRateHz,
      errorTargetDb,
    );
    this.received = new Float64Array(2 * grid.lattice.size);
    this.channel = new Float64Array(2 * grid.lattice.size);
    this.sent = new Float32Array(2 * ofdm.frameSamples);
    this.heard = new Float32Array(2 * ofdm.frameSamples);
    this.taps = new Float64Array(2 * taps);
    this.response = new Float64Array(2 * ofdm.fft.size);
  }

  /** The paths in the middle of a frame, until the source is next used. */
  pathsAt(startSample: number): PathSet {
    const { source } = this;
    source.compute(Math.floor((startSample + this.ofdm.frameSamples / 2) / source.design.regionSamples));
    return source.model.paths;
  }

  /** Sets `received` and `channel` for a frame that arrives from `startSample` on. */
  send(symbols: Float64Array, startSample: number): void {
    const { ofdm, source } = this;
    const { regionSamples, sampleRateHz, latencySamples } = source.design;
    const paths = this.pathsAt(startSample);
    let power = 0;
    for (let path = 0; path < paths.count; path++) power += pathPower(paths, path);
    const delaySamples = latencySamples + (paths.baseDelayNs * sampleRateHz) / 1e9;
    const wholeDelay = Math.floor(delaySamples);

    ofdm.modulate(symbols, this.sent);
    const input = { start: startSample - wholeDelay, pairs: this.sent };
    const output = { start: startSample, pairs: this.heard };
    const end = startSample + ofdm.frameSamples;
    for (let region = Math.floor(startSample / regionSamples); region * regionSamples < end; region++) {
      const frame = source.compute(region);
      this.convolver.apply(frame, input, output);
      ofdm.windowStarts.forEach((start, symbol) => {
        const middle = startSample + start + ofdm.fft.size / 2 - region * regionSamples;
        if (middle < 0 || middle >= regionSamples) return;
        rebuildTaps(frame, source.basis.functions, middle, this.taps);
        this.writeResponse(symbol, frame.commonDelaySamples - wholeDelay);
      });
    }
    ofdm.demodulate(this.heard, this.received);
    for (const values of [this.received, this.channel]) {
      this.align(values, power > 0 ? 1 / Math.sqrt(power) : 0, delaySamples - wholeDelay);
    }
  }

  private writeResponse(symbol: number, firstTapDelay: number): void {
    const { taps, response, channel } = this;
    const { fft, binOffsets } = this.ofdm;
    response.fill(0);
    for (let i = 0; i < taps.length; i++)
      response[(i + 2 * firstTapDelay) & (response.length - 1)] += taps[i];
    fft.forward(response);
    for (let q = 0, at = 2 * symbol * binOffsets.length; q < binOffsets.length; q++) {
      channel[at++] = response[binOffsets[q]];
      channel[at++] = response[binOffsets[q] + 1];
    }
  }

  /** Scales, and takes out the part of a sample that the FFT window cannot. */
  private align(values: Float64Array, gain: number, delaySamples: number): void {
    const { frequencies } = this.grid.lattice;
    frequencies.forEach((k, q) => {
      const angle = (TWO_PI * k * delaySamples) / this.ofdm.fft.size;
      const [cos, sin] = [gain * Math.cos(angle), gain * Math.sin(angle)];
      for (let at = 2 * q; at < values.length; at += 2 * frequencies.length) {
        const re = values[at];
        values[at] = re * cos - values[at + 1] * sin;
        values[at + 1] = re * sin + values[at + 1] * cos;
      }
    });
  }
}
