import { bestSupport } from '../estimation/hypothesis-test.ts';
import { analyse, type Support, synthesise } from '../estimation/lattice.ts';
import { clamp } from '../math/units.ts';
import type { ResourceGrid } from './resource-grid.ts';

export interface Hypotheses {
  /** ν_Dmax and θ_Pmax. */
  largest: Support;
  /** A and A′. */
  dopplerCount: number;
  delayCount: number;
}

/** The least-squares estimate w = d*·y on the pilots (5.26), and 0 elsewhere. */
export function observePilots(
  grid: ResourceGrid,
  received: Float64Array,
  observed: Float64Array,
): Float64Array {
  const { means } = grid.pilots;
  observed.fill(0);
  for (const element of grid.pilotElements) {
    const at = 2 * element;
    observed[at] = received[at] * means[at] + received[at + 1] * means[at + 1];
    observed[at + 1] = received[at + 1] * means[at] - received[at] * means[at + 1];
  }
  return observed;
}

/** The A + A′ test (5.37 to 5.47): the Doppler support under the largest delay, then the delay support under that. */
export function selectSupport(
  { pilotGrids }: ResourceGrid,
  observed: Float64Array,
  noisePower: number,
  { largest, dopplerCount, delayCount }: Hypotheses,
): Support {
  const test = (count: number, hypothesis: (share: number) => Support): Support =>
    bestSupport(
      pilotGrids,
      observed,
      noisePower,
      Array.from({ length: count }, (_, a) => hypothesis((a + 1) / count)),
    );
  const inTime = test(dopplerCount, (share) => ({ ...largest, doppler: share * largest.doppler }));
  return test(delayCount, (share) => ({ ...inTime, maxDelay: share * largest.maxDelay }));
}

/** The estimates U_p·U_pᴴ·w on the pilots (5.39, 5.40), whose error the test bounds. */
export function projectPilots(
  { pilotGrids }: ResourceGrid,
  observed: Float64Array,
  support: Support,
  noisePower: number,
  projected: Float64Array,
): Float64Array {
  for (const { lattice, elements } of pilotGrids) {
    const subspace = lattice.subspace(support, noisePower);
    const values = new Float64Array(2 * lattice.size);
    synthesise(subspace, analyse(subspace, observed, elements), values);
    for (let i = 0; i < values.length; i++) projected[2 * elements[i >> 1] + (i & 1)] = values[i];
  }
  return projected;
}

/** Fills a line of the grid from its `known` places, along straight lines between them; the ends are held. */
function fillLine(
  values: Float64Array,
  first: number,
  stride: number,
  positions: Int32Array,
  known: number[],
): void {
  for (let i = 0, after = 1; i < positions.length; i++) {
    if (after < known.length - 1 && i > known[after]) after++;
    const [from, to] = [known[after - 1], known[after]];
    const share = clamp((positions[i] - positions[from]) / (positions[to] - positions[from]), 0, 1);
    for (let part = 2 * first; part < 2 * first + 2; part++) {
      values[part + 2 * stride * i] =
        (1 - share) * values[part + 2 * stride * from] + share * values[part + 2 * stride * to];
    }
  }
}

/** The baseline: spreads the pilots' estimates over the grid in place, along frequency and then along time. */
export function interpolatePilots(
  { lattice, pilotGrids }: ResourceGrid,
  observed: Float64Array,
): Float64Array {
  const { times, frequencies } = lattice;
  const width = frequencies.length;
  for (const { lattice: part, elements } of pilotGrids) {
    const columns = Array.from(part.frequencies, (_, i) => elements[i] % width);
    for (const row of part.times) fillLine(observed, row * width, 1, frequencies, columns);
  }
  const rows = pilotGrids.flatMap((part) => [...part.lattice.times]).sort((a, b) => a - b);
  for (let column = 0; column < width; column++) fillLine(observed, column, width, times, rows);
  return observed;
}
