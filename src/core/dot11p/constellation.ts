/** BPSK or square QAM, as one or two Gray-coded axes with the levels ±1, ±3, … times `unit`. */
export interface Constellation {
  axes: number;
  bitsPerAxis: number;
  /** Half the distance between neighbours, for a mean power of 1. */
  unit: number;
  /** The coordinate for each group of bits, first bit highest. */
  levels: Float64Array;
}

function squareConstellation(axes: number, bitsPerAxis: number): Constellation {
  const count = 2 ** bitsPerAxis;
  const unit = Math.sqrt(3 / (axes * (count * count - 1)));
  const levels = new Float64Array(count);
  for (let rank = 0; rank < count; rank++) levels[rank ^ (rank >> 1)] = unit * (2 * rank + 1 - count);
  return { axes, bitsPerAxis, unit, levels };
}

/** By bits per subcarrier. */
export const CONSTELLATIONS: Readonly<Record<number, Constellation>> = {
  1: squareConstellation(1, 1),
  2: squareConstellation(2, 1),
  4: squareConstellation(2, 2),
  6: squareConstellation(2, 3),
};
