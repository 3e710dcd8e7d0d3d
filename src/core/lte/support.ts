import type { Support } from '../estimation/lattice.ts';
import { SPEED_OF_LIGHT_MPS } from '../math/units.ts';
import type { PathSet } from '../propagation/path-set.ts';
import { pathPower } from './emulated-link.ts';
import { SLOT_SYMBOLS, SUBCARRIER_SPACING_HZ, SYMBOL_S } from './resource-grid.ts';

/** Each half of the pilots samples the channel once a slot, so the test mistakes larger shifts for smaller ones. */
export const PILOT_DOPPLER_LIMIT_HZ = 1 / (2 * SLOT_SYMBOLS * SYMBOL_S);
/** A true support holds this much of the paths' power. */
const SUPPORTED_SHARE = 0.99;

export const dopplerHzAt = (speedKmh: number, carrierHz: number): number =>
  (carrierHz * speedKmh) / 3.6 / SPEED_OF_LIGHT_MPS;
export const dopplerHzOf = (doppler: number): number => doppler / SYMBOL_S;
export const delayNsOf = (delay: number): number => (1e9 * delay) / SUBCARRIER_SPACING_HZ;

/** [−ν, ν] × [0, θ] of (5.19) on the LTE grid. */
export const supportOf = (dopplerHz: number, delayNs: number): Support => ({
  doppler: dopplerHz * SYMBOL_S,
  minDelay: 0,
  maxDelay: (delayNs * SUBCARRIER_SPACING_HZ) / 1e9,
});

/** The Doppler shift, and the delay after the earliest path, within each of which 99 % of the power lies. */
export function trueSupport(paths: PathSet): Support {
  const extent = (values: Float32Array): number => {
    const order = Array.from({ length: paths.count }, (_, path) => path);
    order.sort((a, b) => Math.abs(values[a]) - Math.abs(values[b]));
    let missing = SUPPORTED_SHARE * order.reduce((sum, path) => sum + pathPower(paths, path), 0);
    const last = order.find((path) => (missing -= pathPower(paths, path)) <= 0);
    return last === undefined ? 0 : Math.abs(values[last]);
  };
  return supportOf(extent(paths.dopplersHz), extent(paths.excessDelaysNs));
}
