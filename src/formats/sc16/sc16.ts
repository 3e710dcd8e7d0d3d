// Little-endian int16 I,Q pairs, scaled as UHD scales them.
const FULL_SCALE = 32_767;

export function fromSc16(words: Int16Array, pairs: Float32Array): void {
  for (let i = 0; i < words.length; i++) pairs[i] = words[i] / FULL_SCALE;
}

/** Rounds to the nearest step, and counts what that does to the signal. */
export class Sc16Encoder {
  clippedSamples = 0;
  /** The largest value given, 1 being full scale. */
  peak = 0;
  private words = new Int16Array(0);

  /** The result is reused by the next call. */
  encode(pairs: Float32Array): Int16Array {
    if (this.words.length < pairs.length) this.words = new Int16Array(pairs.length);
    const { words } = this;
    let lastClipped = -1;
    for (let i = 0; i < pairs.length; i++) {
      const steps = Math.round(pairs[i] * FULL_SCALE);
      words[i] = Math.max(-FULL_SCALE - 1, Math.min(FULL_SCALE, steps));
      this.peak = Math.max(this.peak, Math.abs(pairs[i]));
      if (words[i] === steps || i >> 1 === lastClipped) continue;
      lastClipped = i >> 1;
      this.clippedSamples++;
    }
    return words.subarray(0, pairs.length);
  }
}
