// Where each path lies in the projector's tables.
import { mulAdd } from '../shared/vector';

/** Stores each of four places in a table as a whole row (i32) and a fraction (f32). */
function storeRows(out: usize, places: v128): void {
  const whole = f32x4.floor(places);
  const rows = i32x4.trunc_sat_f32x4_s(whole);
  const fractions = f32x4.sub(places, whole);
  v128.store(out, v128.shuffle<f32>(rows, fractions, 0, 4, 1, 5));
  v128.store(out, v128.shuffle<f32>(rows, fractions, 2, 6, 3, 7), 16);
}

/**
 * Finds each path's place in the two tables. A path outside a window gets the delay row −1.
 * `totals` receives four lanes each of kept power, dropped power and dropped paths.
 */
export function locate(
  count: i32,
  gains: usize,
  delaysNs: usize,
  dopplersHz: usize,
  maxDelayNs: f32,
  maxDopplerHz: f32,
  firstRow: f32,
  rowsPerNs: f32,
  lastRow: f32,
  rowsPerHz: f32,
  middleRow: f32,
  delayRows: usize,
  dopplerRows: usize,
  totals: usize,
): void {
  const zero = f32x4.splat(0);
  let kept = zero;
  let dropped = zero;
  let droppedCount = i32x4.splat(0);
  let index = i32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < <usize>(count << 2); at += 16, index = i32x4.add(index, i32x4.splat(4))) {
    const delay = v128.load(delaysNs + at);
    const doppler = v128.load(dopplersHz + at);
    const delayFits = v128.and(f32x4.ge(delay, zero), f32x4.le(delay, f32x4.splat(maxDelayNs)));
    const fits = v128.and(delayFits, f32x4.le(f32x4.abs(doppler), f32x4.splat(maxDopplerHz)));
    const row = f32x4.pmin(
      mulAdd(delay, f32x4.splat(rowsPerNs), f32x4.splat(firstRow)),
      f32x4.splat(lastRow),
    );
    inline.always(storeRows(delayRows + 2 * at, v128.bitselect(row, f32x4.splat(-1), fits)));
    inline.always(
      storeRows(dopplerRows + 2 * at, mulAdd(doppler, f32x4.splat(rowsPerHz), f32x4.splat(middleRow))),
    );

    const low = v128.load(gains + 2 * at);
    const high = v128.load(gains + 2 * at, 16);
    const re = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
    const im = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
    const used = i32x4.lt_s(index, i32x4.splat(count));
    const power = v128.and(mulAdd(re, re, f32x4.mul(im, im)), used);
    kept = f32x4.add(kept, v128.and(power, fits));
    dropped = f32x4.add(dropped, v128.andnot(power, fits));
    droppedCount = i32x4.sub(droppedCount, v128.andnot(used, fits));
  }
  v128.store(totals, kept);
  v128.store(totals, dropped, 16);
  v128.store(totals, f32x4.convert_i32x4_s(droppedCount), 32);
}
