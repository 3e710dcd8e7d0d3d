import type { CoreLimits } from './sizes.ts';

export interface CoreCounts {
  playedRegions: number;
  underruns: number;
  late: number;
  rejected: number;
  inputClipped: number;
  outputClipped: number;
}

/** The convolution core, as its model or as simulated Verilog. Calls take effect in the order that they are made. */
export interface Core {
  readonly limits: CoreLimits;
  load(taps: number, basis: Int32Array[]): void;
  /** Back to region 0, with the clock standing, no frames, no history and no counts. The basis stays. */
  clear(): void;
  queueFrames(words: Int32Array): void;
  /** The clock stops before this region. */
  runUntil(region: number): void;
  setBypass(on: boolean): void;
  filter(samples: Int32Array): Promise<Int32Array>;
  counts(): Promise<CoreCounts>;
  close(): Promise<void>;
}
