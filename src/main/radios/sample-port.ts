import type { Samples } from '../../core/signal/reference-convolver.ts';

/** A stretch of a link's input, and the stretch of its output that is wanted. */
export interface Exchange {
  link: number;
  /** The input is silent outside these samples. */
  input: Samples;
  outputStart: number;
  outputSamples: number;
  noiseFigureDb: number;
  /** With the link and `outputStart`, it decides the noise. */
  seed: number;
}

/** The signal side of a radio. Calls are made one at a time, in the order of the sample clock. */
export interface SamplePort {
  /** The output as I,Q pairs in √mW, once the radio has played it. Valid until the next call. */
  exchange(request: Exchange): Promise<Float32Array>;
  /** Says that no output before this sample will be asked for. Resolves once the radio has played so far. */
  release(link: number, beforeSample: number): Promise<void>;
  close(): Promise<void>;
}
