function mix(state: number, word: number): number {
  let hash = Math.imul(state ^ word, 0x9e3779b1) + 0x7f4a7c15;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function hashKeys(start: number, keys: readonly (number | string)[]): number {
  let hash = start;
  for (const key of keys) {
    if (typeof key === 'number') hash = mix(mix(hash, key >>> 0), Math.floor(key / 2 ** 32));
    else for (let i = 0; i <= key.length; i++) hash = mix(hash, key.charCodeAt(i) || 0);
  }
  return hash;
}

/**
 * A seeded generator (sfc32). Each random process names its own stream, as in
 * `new Random(seed, 'wall', index)`, so that drawing more from one never changes another.
 * Numeric keys are integers.
 */
export class Random {
  private readonly state = new Int32Array(4);
  private spareNormal = NaN;

  constructor(...keys: (number | string)[]) {
    for (let i = 0; i < 3; i++) this.state[i] = hashKeys(i + 1, keys);
    for (let i = 0; i < 12; i++) this.uint32();
  }

  uint32(): number {
    const state = this.state;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result >>> 0;
  }

  /** Uniform between `low` and `high`, neither included. */
  uniform(low = 0, high = 1): number {
    return low + ((high - low) * (this.uint32() + 0.5)) / 2 ** 32;
  }

  exponential(mean: number): number {
    return -mean * Math.log(this.uniform());
  }

  /** Zero mean, unit variance (Marsaglia's polar method). */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const u = this.uniform(-1, 1);
      const v = this.uniform(-1, 1);
      const radius2 = u * u + v * v;
      if (radius2 >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius2)) / radius2);
      this.spareNormal = v * scale;
      return u * scale;
    }
  }
}
