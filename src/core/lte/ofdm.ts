import { Fft } from '../math/fft.ts';
import { type ResourceGrid, SLOT_SYMBOLS, SUBCARRIER_SPACING_HZ } from './resource-grid.ts';

/** Gives the usual sizes: 128 for 6 resource blocks, 256 for 15, 512 for 25, 1024 for 50, 2048 for 100. */
const MAX_OCCUPANCY = 0.71;
/** The normal prefix as a share of the FFT size. */
const PREFIX = { firstInSlot: 160 / 2048, other: 144 / 2048 };

/** OFDM with the normal cyclic prefix (TS 36.211, 6.12). Both transforms keep the energy. */
export class Ofdm {
  readonly fft: Fft;
  readonly sampleRateHz: number;
  readonly bandwidthHz: number;
  readonly frameSamples: number;
  /** For each symbol, the first sample after its prefix. */
  readonly windowStarts: Int32Array;
  /** Where each subcarrier's I value lies in an FFT buffer. */
  readonly binOffsets: Int32Array;
  private readonly period: Float64Array;

  constructor({ lattice: { times, frequencies } }: ResourceGrid) {
    const size = 2 ** Math.ceil(Math.log2((frequencies.length + 1) / MAX_OCCUPANCY));
    this.fft = new Fft(size);
    this.sampleRateHz = size * SUBCARRIER_SPACING_HZ;
    this.bandwidthHz = (frequencies.length + 1) * SUBCARRIER_SPACING_HZ;
    let end = 0;
    this.windowStarts = times.map((symbol) => {
      end += size * (1 + (symbol % SLOT_SYMBOLS === 0 ? PREFIX.firstInSlot : PREFIX.other));
      return end - size;
    });
    this.frameSamples = end;
    this.binOffsets = frequencies.map((k) => 2 * (k & (size - 1)));
    this.period = new Float64Array(2 * size);
  }

  modulate(symbols: Float64Array, samples: Float32Array): void {
    const { fft, period, binOffsets } = this;
    const scale = Math.sqrt(fft.size);
    let from = 0;
    let to = 0;
    for (const start of this.windowStarts) {
      period.fill(0);
      for (const bin of binOffsets) {
        period[bin] = scale * symbols[from++];
        period[bin + 1] = scale * symbols[from++];
      }
      fft.inverse(period);
      samples.set(period.subarray(to - 2 * start), to);
      samples.set(period, 2 * start);
      to = 2 * start + period.length;
    }
  }

  demodulate(samples: Float32Array, symbols: Float64Array): void {
    const { fft, period, binOffsets } = this;
    const scale = 1 / Math.sqrt(fft.size);
    let to = 0;
    for (const start of this.windowStarts) {
      period.set(samples.subarray(2 * start, 2 * start + period.length));
      fft.forward(period);
      for (const bin of binOffsets) {
        symbols[to++] = scale * period[bin];
        symbols[to++] = scale * period[bin + 1];
      }
    }
  }
}
