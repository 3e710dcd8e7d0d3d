/** Σ |x|² over samples `start` to `end`, or those of them that exist. */
export function energy(samples: Float32Array | Float64Array, start: number, end: number): number {
  let sum = 0;
  for (let i = Math.max(0, 2 * start), last = Math.min(samples.length, 2 * end); i < last; i += 2) {
    sum += samples[i] * samples[i] + samples[i + 1] * samples[i + 1];
  }
  return sum;
}

/** output[n] = x[start + n]·exp(−jω(start + n)), with zeros beyond the ends of x. */
export function derotate(
  samples: Float32Array,
  start: number,
  radiansPerSample: number,
  output: Float64Array,
): void {
  const stepCos = Math.cos(radiansPerSample);
  const stepSin = -Math.sin(radiansPerSample);
  let cos = Math.cos(radiansPerSample * start);
  let sin = -Math.sin(radiansPerSample * start);
  for (let i = 0, at = 2 * start; i < output.length; i += 2, at += 2) {
    const inside = at >= 0 && at < samples.length;
    const re = inside ? samples[at] : 0;
    const im = inside ? samples[at + 1] : 0;
    output[i] = re * cos - im * sin;
    output[i + 1] = re * sin + im * cos;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = nextCos;
  }
}

/** How well a stretch of signal repeats: C = Σ x*[n]·x[n + lag]. */
export class Repetition {
  re = 0;
  im = 0;
  /** Σ (|x[n]|² + |x[n + lag]|²) / 2 */
  energy = 0;

  clear(): this {
    this.re = this.im = this.energy = 0;
    return this;
  }

  /** Adds the terms for n from `start` to `end`. */
  accumulate(samples: Float32Array | Float64Array, start: number, end: number, lag: number): this {
    let re = 0;
    let im = 0;
    let both = 0;
    for (let i = 2 * start; i < 2 * end; i += 2) {
      const earlyRe = samples[i];
      const earlyIm = samples[i + 1];
      const lateRe = samples[i + 2 * lag];
      const lateIm = samples[i + 2 * lag + 1];
      re += earlyRe * lateRe + earlyIm * lateIm;
      im += earlyRe * lateIm - earlyIm * lateRe;
      both += earlyRe * earlyRe + earlyIm * earlyIm + lateRe * lateRe + lateIm * lateIm;
    }
    this.re += re;
    this.im += im;
    this.energy += both / 2;
    return this;
  }

  add(other: Repetition): void {
    this.re += other.re;
    this.im += other.im;
    this.energy += other.energy;
  }

  get magnitude(): number {
    return Math.sqrt(this.re * this.re + this.im * this.im);
  }

  get angle(): number {
    return Math.atan2(this.im, this.re);
  }

  /** The ratio tends to SNR / (1 + SNR) for a periodic signal, at any level. Silence never exceeds it. */
  exceeds(ratio: number): boolean {
    return this.magnitude > ratio * this.energy;
  }
}
