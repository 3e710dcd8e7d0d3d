/** Quantiles of any number of values in fixed memory, each rounded up to a bin's edge. */
export class Histogram {
  count = 0;
  max = 0;
  private readonly bins: Float64Array;

  constructor(
    private readonly binWidth: number,
    range: number,
  ) {
    this.bins = new Float64Array(Math.ceil(range / binWidth));
  }

  /** A negative value counts as 0. */
  add(value: number): void {
    const bin = Math.max(0, Math.floor(value / this.binWidth));
    if (bin < this.bins.length) this.bins[bin]++;
    this.count++;
    this.max = Math.max(this.max, value);
  }

  quantile(share: number): number {
    let below = 0;
    for (let bin = 0; bin < this.bins.length; bin++) {
      below += this.bins[bin];
      if (below >= share * this.count) return Math.min(this.max, (bin + 1) * this.binWidth);
    }
    return this.max;
  }
}
