/**
 * One axis of a Gray-coded QAM alphabet of unit mean power. With t = +1 for a 0 and −1 for a 1, three bits
 * give the level t₁(4 − t₂(2 − t₃)) times `unit`, as in TS 36.211, 7.1. Soft values are ln P(0)/P(1).
 * The bits of a level lie `stride` apart from `first` on.
 */
export class GrayAxis {
  private readonly unit: number;
  /** By group of bits, first bit highest. */
  private readonly levels: Float64Array;
  private readonly metrics: Float64Array;

  /** `axes` is 1 for BPSK, and otherwise 2. */
  constructor(
    readonly bits: number,
    readonly axes: number,
  ) {
    this.unit = Math.sqrt(3 / (axes * (4 ** bits - 1)));
    this.levels = Float64Array.from({ length: 2 ** bits }, (_, group) => {
      let level = 0;
      for (let bit = 0; bit < bits; bit++) level = (1 - 2 * ((group >> bit) & 1)) * (2 ** bit - level);
      return level * this.unit;
    });
    this.metrics = new Float64Array(2 ** bits);
  }

  level(bits: Uint8Array, first: number, stride: number): number {
    let group = 0;
    for (let bit = 0; bit < this.bits; bit++) group = (group << 1) | bits[first + stride * bit];
    return this.levels[group];
  }

  /** Max-log soft values, from this axis of y·g* / σ² and from |g|² / σ². */
  demap(matched: number, weight: number, soft: Float32Array, first: number, stride: number): void {
    const { levels, metrics, bits } = this;
    for (let group = 0; group < levels.length; group++) {
      metrics[group] = levels[group] * (2 * matched - weight * levels[group]);
    }
    // Each round decides the last bit, then merges the groups that differ in it alone.
    for (let bit = bits - 1; bit >= 0; bit--) {
      let zero = -Infinity;
      let one = -Infinity;
      for (let group = 0; group < 1 << bit; group++) {
        const withZero = metrics[2 * group];
        const withOne = metrics[2 * group + 1];
        zero = Math.max(zero, withZero);
        one = Math.max(one, withOne);
        metrics[group] = Math.max(withZero, withOne);
      }
      soft[first + stride * bit] = zero - one;
    }
  }

  /**
   * Writes the level's mean to `means[at]`, and returns its variance. These are the closed forms 5.13 to 5.18
   * bit by bit: x′ = t(c − x) has the mean u(c − E x), with u = tanh(soft / 2), and the square c² − 2c·E x + E x².
   */
  soften(soft: Float32Array, first: number, stride: number, means: Float64Array, at: number): number {
    let mean = 0;
    let square = 0;
    for (let bit = this.bits - 1, centre = this.unit; bit >= 0; bit--, centre *= 2) {
      square += centre * (centre - 2 * mean);
      mean = (1 - 2 / (1 + Math.exp(soft[first + stride * bit]))) * (centre - mean);
    }
    means[at] = mean;
    return Math.max(0, square - mean * mean);
  }
}
