// The projection of paths on the basis, by table look-up.
import { mulAdd } from './vector';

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
 * `totals` receives four lanes each of all power, dropped power and dropped paths.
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
  let all = zero;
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
    all = f32x4.add(all, power);
    dropped = f32x4.add(dropped, v128.andnot(power, fits));
    droppedCount = i32x4.sub(droppedCount, v128.andnot(used, fits));
  }
  v128.store(totals, all);
  v128.store(totals, dropped, 16);
  v128.store(totals, f32x4.convert_i32x4_s(droppedCount), 32);
}

/** Rows of the delay table per sample, as a power of two. */
const DELAY_ROW_BITS: i32 = 7;

/** sums[0..3] += taps[0..3]·weights, and with drift += slopes[0..3]·driftWeights. */
function addFourTaps(
  sums: usize,
  entry: usize,
  between: v128,
  weights: v128,
  driftWeights: v128,
  drift: bool,
): void {
  const slopes = v128.load(entry, 16);
  const taps = mulAdd(slopes, between, v128.load(entry));
  let s0 = mulAdd(v128.shuffle<f32>(taps, taps, 0, 0, 0, 0), weights, v128.load(sums));
  let s1 = mulAdd(v128.shuffle<f32>(taps, taps, 1, 1, 1, 1), weights, v128.load(sums, 16));
  let s2 = mulAdd(v128.shuffle<f32>(taps, taps, 2, 2, 2, 2), weights, v128.load(sums, 32));
  let s3 = mulAdd(v128.shuffle<f32>(taps, taps, 3, 3, 3, 3), weights, v128.load(sums, 48));
  if (drift) {
    s0 = mulAdd(v128.shuffle<f32>(slopes, slopes, 0, 0, 0, 0), driftWeights, s0);
    s1 = mulAdd(v128.shuffle<f32>(slopes, slopes, 1, 1, 1, 1), driftWeights, s1);
    s2 = mulAdd(v128.shuffle<f32>(slopes, slopes, 2, 2, 2, 2), driftWeights, s2);
    s3 = mulAdd(v128.shuffle<f32>(slopes, slopes, 3, 3, 3, 3), driftWeights, s3);
  }
  v128.store(sums, s0);
  v128.store(sums, s1, 16);
  v128.store(sums, s2, 32);
  v128.store(sums, s3, 48);
}

function accumulateWith(
  count: i32,
  gains: usize,
  dopplersHz: usize,
  delayRows: usize,
  dopplerRows: usize,
  delayTable: usize,
  filterTaps: i32,
  dopplerTable: usize,
  driftPerHz: f32,
  sums: usize,
  drift: bool,
): void {
  const rowBytes = <usize>(filterTaps << 3);
  for (let at: usize = 0; at < <usize>(count << 2); at += 4) {
    const delayRow = load<i32>(delayRows + 2 * at);
    if (delayRow < 0) continue;
    const gain = v128.load64_splat(gains + 2 * at);
    const entry = dopplerTable + (load<i32>(dopplerRows + 2 * at) << 5);
    const slopes = v128.load(entry, 16);
    const weights = f32x4.mul(
      gain,
      mulAdd(slopes, v128.load32_splat(dopplerRows + 2 * at, 4), v128.load(entry)),
    );
    let driftWeights = weights;
    if (drift) {
      const turned = f32x4.mul(v128.shuffle<f32>(gain, gain, 1, 0, 3, 2), f32x4(1, -1, 1, -1));
      const rate = f32x4.mul(v128.load32_splat(dopplersHz + at), f32x4.splat(driftPerHz));
      driftWeights = f32x4.mul(f32x4.mul(turned, rate), slopes);
    }
    const between = v128.load32_splat(delayRows + 2 * at, 4);
    let row = delayTable + <usize>(delayRow & ((1 << DELAY_ROW_BITS) - 1)) * rowBytes;
    let target = sums + <usize>((delayRow >> DELAY_ROW_BITS) << 4);
    const end = row + rowBytes;
    do {
      inline.always(addFourTaps(target, row, between, weights, driftWeights, drift));
      inline.always(addFourTaps(target + 64, row + 32, between, weights, driftWeights, drift));
      row += 64;
      target += 128;
    } while (row < end);
  }
}

/**
 * Adds every path to two columns of Υ; `sums` holds one vector a tap. Table entries are a vector of
 * values and a vector of steps to the next row. `filterTaps` is padded to a multiple of 8.
 */
export function accumulate(
  count: i32,
  gains: usize,
  dopplersHz: usize,
  delayRows: usize,
  dopplerRows: usize,
  delayTable: usize,
  filterTaps: i32,
  dopplerTable: usize,
  driftPerHz: f32,
  sums: usize,
): void {
  if (driftPerHz === 0) {
    inline.always(
      accumulateWith(
        count,
        gains,
        dopplersHz,
        delayRows,
        dopplerRows,
        delayTable,
        filterTaps,
        dopplerTable,
        0,
        sums,
        false,
      ),
    );
  } else {
    inline.always(
      accumulateWith(
        count,
        gains,
        dopplersHz,
        delayRows,
        dopplerRows,
        delayTable,
        filterTaps,
        dopplerTable,
        driftPerHz,
        sums,
        true,
      ),
    );
  }
}
