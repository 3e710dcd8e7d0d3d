import { copySymbols, type SoftSymbols } from '../estimation/lattice.ts';
import type { Random } from '../math/random.ts';
import type { ResourceGrid } from './resource-grid.ts';
import { type Scheme, SharedChannel } from './shared-channel.ts';

/** The channel on every resource element, given what is known of the symbols. */
export type Estimator = (symbols: SoftSymbols) => Float64Array;

export interface Effort {
  /** Rounds of estimation and decoding. The first has the pilots alone. */
  iterations: number;
  /** Within each round, at most. */
  turboIterations: number;
}

const channelsOf = (grid: ResourceGrid, scheme: Scheme): SharedChannel[] =>
  grid.dataElements.map((_, subframe) => new SharedChannel(grid, subframe, scheme));

/** Fills a grid with one transport block of random bits in each subframe. */
export class DownlinkTransmitter {
  readonly subframes: SharedChannel[];
  private readonly symbols: SoftSymbols;

  constructor(grid: ResourceGrid, scheme: Scheme) {
    this.subframes = channelsOf(grid, scheme);
    this.symbols = copySymbols(grid.pilots);
  }

  /** d[m, q] of (5.1) as I,Q pairs, valid until the next call. */
  transmit(random: Random): Float64Array {
    for (const subframe of this.subframes) {
      const { payload } = subframe;
      for (let i = 0; i < payload.length; i++) payload[i] = random.uint32() >>> 31;
      subframe.map(this.symbols);
    }
    return this.symbols.means;
  }
}

/** Estimates, decodes, and feeds the decoder's soft symbols back to the estimator (figure 5.1). */
export class DownlinkReceiver {
  readonly subframes: SharedChannel[];
  private readonly symbols: SoftSymbols;

  constructor(
    private readonly grid: ResourceGrid,
    scheme: Scheme,
  ) {
    this.subframes = channelsOf(grid, scheme);
    this.symbols = copySymbols(grid.pilots);
  }

  /**
   * For each subframe the iteration, from 1, in which its CRC was right, or Infinity. From then on its symbols
   * count as known.
   */
  receive(received: Float64Array, noisePower: number, estimator: Estimator, effort: Effort): number[] {
    const { symbols, subframes } = this;
    const decodedIn = subframes.map(() => Infinity);
    for (let iteration = 1; ; iteration++) {
      const channel = estimator(iteration === 1 ? this.grid.pilots : symbols);
      const open = [...subframes.keys()].filter((i) => decodedIn[i] === Infinity);
      for (const i of open) {
        if (subframes[i].decode(received, channel, noisePower, effort.turboIterations))
          decodedIn[i] = iteration;
      }
      if (iteration >= effort.iterations || !decodedIn.includes(Infinity)) return decodedIn;
      for (const i of open) {
        if (decodedIn[i] === iteration) subframes[i].map(symbols);
        else subframes[i].soften(symbols);
      }
    }
  }
}
