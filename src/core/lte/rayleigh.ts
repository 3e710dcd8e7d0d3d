import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Lattice, Support } from '../estimation/lattice.ts';
import { addTone } from '../estimation/signals.ts';
import type { Random } from '../math/random.ts';
import { TWO_PI } from '../math/units.ts';
import type { ResourceGrid } from './resource-grid.ts';

/** At 4.7 µs they lie one sample of the 1.4 MHz carrier apart. */
const TAPS = 10;
const PATHS_PER_TAP = 20;
export const RAYLEIGH_PATHS = TAPS * PATHS_PER_TAP;
/** The profile falls by e over this share of the support, which is then about its RMS delay spread. */
const DECAY_SHARE = 1 / 5;
const BESSEL_NODES = 256;

/** Delays are in cycles per subcarrier, Doppler shifts in cycles per symbol. */
export interface Tap {
  delay: number;
  power: number;
  paths: { doppler: number; phaseRad: number }[];
}

function profile(maxDelay: number): Omit<Tap, 'paths'>[] {
  const powers = Array.from({ length: TAPS }, (_, tap) => Math.exp(-tap / (TAPS - 1) / DECAY_SHARE));
  const total = powers.reduce((sum, power) => sum + power);
  return powers.map((power, tap) => ({ delay: (maxDelay * tap) / (TAPS - 1), power: power / total }));
}

export const pathAmplitude = ({ power }: Tap): number => Math.sqrt(power / PATHS_PER_TAP);

/** The channel of section 5.5: an exponential delay profile, and Clarke's model of equal paths on each tap. */
export function drawRayleigh({ doppler, maxDelay }: Support, random: Random): Tap[] {
  return profile(maxDelay).map((tap) => ({
    ...tap,
    paths: Array.from({ length: PATHS_PER_TAP }, () => ({
      doppler: doppler * Math.cos(random.uniform(0, TWO_PI)),
      phaseRad: random.uniform(0, TWO_PI),
    })),
  }));
}

/** g[m, q] = Σ amplitude·exp(j(phase + 2π(doppler·m − delay·q))), on a lattice of the times 0, 1, 2, … */
export function writeResponse(taps: readonly Tap[], lattice: Lattice, channel: Float64Array): void {
  const fading = new Float64Array(2 * lattice.times.length);
  channel.fill(0);
  for (const tap of taps) {
    fading.fill(0);
    for (const { doppler, phaseRad } of tap.paths) addTone(fading, pathAmplitude(tap), phaseRad, doppler);
    const ramp = lattice.ramp(tap.delay);
    for (let m = 0, at = 0; m < fading.length; m += 2) {
      for (let q = 0; q < ramp.length; q += 2) {
        channel[at++] += fading[m] * ramp[q] - fading[m + 1] * ramp[q + 1];
        channel[at++] += fading[m] * ramp[q + 1] + fading[m + 1] * ramp[q];
      }
    }
  }
}

/** J₀(x), the mean of cos(x·cos α). */
function bessel(x: number): number {
  let sum = 0;
  for (let i = 0; i < BESSEL_NODES; i++) sum += Math.cos(x * Math.cos((Math.PI * (i + 0.5)) / BESSEL_NODES));
  return sum / BESSEL_NODES;
}

/**
 * The Wiener bound on the pilots, as a function of the noise power: the MSE of a filter that knows this
 * model's true correlation, Σ λσ²/(λ + σ²) over that matrix's eigenvalues, divided by the number of pilots.
 */
export function wienerBound(
  grid: ResourceGrid,
  { doppler, maxDelay }: Support,
): (noisePower: number) => number {
  const { frequencies } = grid.lattice;
  const times = grid.pilotGrids.flatMap(({ lattice }) => [...lattice.times]);
  const inTime = new Matrix(times.map((a) => times.map((b) => bessel(TWO_PI * doppler * (a - b)))));
  const modes = new EigenvalueDecomposition(inTime, { assumeSymmetric: true });
  const strengths = modes.realEigenvalues.map((value) => Math.sqrt(Math.max(0, value)));
  const vectors = modes.eigenvectorMatrix.mulRowVector(strengths);
  const taps = profile(maxDelay);
  // The correlation is B·Bᴴ with a column for each tap and mode. Written in real numbers, each eigenvalue is there twice.
  const rows = [...grid.pilotElements].flatMap((element) => {
    const mode = vectors.getRow(times.indexOf(Math.floor(element / frequencies.length)));
    const part = (phaseRad: number): number[] =>
      taps.flatMap(({ delay, power }) => {
        const gain =
          Math.sqrt(power) * Math.cos(phaseRad + TWO_PI * delay * frequencies[element % frequencies.length]);
        return mode.map((value) => gain * value);
      });
    return [0, Math.PI / 2].map((phaseRad) => [...part(phaseRad), ...part(phaseRad - Math.PI / 2)]);
  });
  const factor = new Matrix(rows);
  const values = new EigenvalueDecomposition(factor.transpose().mmul(factor), { assumeSymmetric: true })
    .realEigenvalues;
  return (noisePower) =>
    values.reduce((sum, value) => sum + (value * noisePower) / (value + noisePower), 0) / rows.length;
}
