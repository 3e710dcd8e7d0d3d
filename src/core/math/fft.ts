import { TWO_PI } from './units.ts';

/** In-place radix-2 transform of interleaved I,Q values: X[k] = Σ x[n]·exp(−j2πkn/N). */
export class Fft {
  private readonly twiddles: Float64Array;
  /** Pairs of array offsets that bit reversal exchanges. */
  private readonly swaps: Int32Array;

  constructor(readonly size: number) {
    if (!Number.isInteger(Math.log2(size)) || size < 1) {
      throw new RangeError(`the FFT size must be a power of two, not ${size}`);
    }
    this.twiddles = new Float64Array(size);
    for (let k = 0; 2 * k + 1 < size; k++) {
      this.twiddles[2 * k] = Math.cos((TWO_PI * k) / size);
      this.twiddles[2 * k + 1] = Math.sin((TWO_PI * k) / size);
    }
    const swaps: number[] = [];
    for (let index = 0; index < size; index++) {
      let reversed = 0;
      for (let bit = 1; bit < size; bit <<= 1) reversed = (reversed << 1) | (index & bit ? 1 : 0);
      if (index < reversed) swaps.push(2 * index, 2 * reversed);
    }
    this.swaps = Int32Array.from(swaps);
  }

  forward(values: Float64Array): void {
    this.transform(values, -1);
  }

  /** x[n] = (1/N)·Σ X[k]·exp(j2πkn/N) */
  inverse(values: Float64Array): void {
    this.transform(values, 1);
    const scale = 1 / this.size;
    for (let i = 0; i < values.length; i++) values[i] *= scale;
  }

  private transform(values: Float64Array, sign: number): void {
    const { size, swaps, twiddles } = this;
    const length = 2 * size;
    if (values.length !== length)
      throw new RangeError(`expected ${size} I,Q pairs, not ${values.length / 2}`);
    for (let i = 0; i < swaps.length; i += 2) {
      const a = swaps[i];
      const b = swaps[i + 1];
      const re = values[a];
      const im = values[a + 1];
      values[a] = values[b];
      values[a + 1] = values[b + 1];
      values[b] = re;
      values[b + 1] = im;
    }
    for (let span = 2, stride = size >> 1; span < length; span <<= 1, stride >>= 1) {
      for (let first = 0; first < span; first += 2) {
        const cos = twiddles[first * stride];
        const sin = sign * twiddles[first * stride + 1];
        for (let a = first; a < length; a += 2 * span) {
          const b = a + span;
          const re = values[b] * cos - values[b + 1] * sin;
          const im = values[b] * sin + values[b + 1] * cos;
          values[b] = values[a] - re;
          values[b + 1] = values[a + 1] - im;
          values[a] += re;
          values[a + 1] += im;
        }
      }
    }
  }
}
