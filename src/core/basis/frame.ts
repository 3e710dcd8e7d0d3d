/** The channel of one region. */
export interface CoefficientFrame {
  region: number;
  /** Whole samples of delay that all paths share. It is taken out of the taps and applied before them. */
  commonDelaySamples: number;
  /** Υ[l, d] as I,Q pairs; d runs fastest. */
  coefficients: Float32Array;
}

export const MAX_COMMON_DELAY_SAMPLES = 65_535;

export function emptyFrame(taps: number, dimensions: number): CoefficientFrame {
  return { region: 0, commonDelaySamples: 0, coefficients: new Float32Array(2 * taps * dimensions) };
}
