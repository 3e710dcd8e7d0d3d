import { eigenvectorFromTop } from '../math/tridiagonal.ts';
import { TWO_PI } from '../math/units.ts';

/**
 * The discrete prolate spheroidal sequence of the given order: of all sequences of this length that are
 * orthogonal to the lower orders, the most concentrated in |ν| ≤ halfBandwidth (cycles per sample).
 * It has unit energy and Slepian's sign: an even one has a positive sum, an odd one leans positive early.
 *
 * It comes from the tridiagonal matrix that commutes with the sinc kernel, whose eigenvalues stay
 * well apart where the kernel's own vanish in rounding.
 */
export function dpsSequence(length: number, halfBandwidth: number, order: number): Float64Array {
  if (!(order >= 0 && order < length && halfBandwidth >= 0 && halfBandwidth < 0.5)) {
    throw new RangeError(`no DPS sequence of order ${order}, length ${length}, half band ${halfBandwidth}`);
  }
  const middle = (length - 1) / 2;
  const cosine = Math.cos(TWO_PI * halfBandwidth);
  const sequence = eigenvectorFromTop(
    {
      diagonal: Float64Array.from({ length }, (_, m) => (middle - m) ** 2 * cosine),
      offDiagonal: Float64Array.from({ length }, (_, m) => (m * (length - m)) / 2),
    },
    order,
  );
  // The first lobe is positive under that sign rule, and unlike the sums it never drowns in rounding.
  const firstLobe = sequence.find((value) => value * value > 0.1 / length) ?? 1;
  return firstLobe < 0 ? sequence.map((value) => -value) : sequence;
}

/**
 * g(ν) in  Σ u[m]·exp(j2πν(m − (M − 1)/2)) = g(ν)·(1 for an even order, j for an odd one).
 * Taken about the middle, the projection of a tone on a DPS sequence is a single real number.
 */
export function dpsProjection(sequence: Float64Array, order: number, frequency: number): number {
  const stepCos = Math.cos(TWO_PI * frequency);
  const stepSin = Math.sin(TWO_PI * frequency);
  const start = -Math.PI * frequency * (sequence.length - 1) - ((order % 2) * Math.PI) / 2;
  let cos = Math.cos(start);
  let sin = Math.sin(start);
  let sum = 0;
  for (let m = 0; m < sequence.length; m++) {
    sum += sequence[m] * cos;
    const next = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = next;
  }
  return sum;
}

/** The eigenvalue λ: the share of the sequence's energy that lies in the band (Simpson's rule). */
export function dpsEigenvalue(length: number, halfBandwidth: number, order: number): number {
  const sequence = dpsSequence(length, halfBandwidth, order);
  const intervals = 64 * (2 + order + Math.ceil(length * halfBandwidth));
  const step = halfBandwidth / intervals;
  let sum = 0;
  for (let i = 0; i <= intervals; i++) {
    const weight = i === 0 || i === intervals ? 1 : 2 + 2 * (i % 2);
    sum += weight * dpsProjection(sequence, order, i * step) ** 2;
  }
  return (2 * sum * step) / 3;
}
