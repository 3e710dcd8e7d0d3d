// The projection of paths on six basis functions at once. A vector holds I and Q of two of them.
//
// Within a row of the delay table each tap is a cubic in the path's place μ. So a path only adds its weights
// times 1, μ, μ² and μ³ to its row's moments, and the taps are made from those once for all paths.
import { mulAdd } from '../shared/vector';

/** Rows of the delay table per sample, as a power of two. */
const DELAY_ROW_BITS: i32 = 2;
const TAP_BYTES: i32 = 48;
const DOPPLER_ROW_BYTES: i32 = 96;
const MOMENT_ROW_BYTES: i32 = 192;

function addTo(at: usize, value: v128): void {
  v128.store(at, f32x4.add(v128.load(at), value));
}

/** moment[p] += weight·μᵖ + drift·p·μᵖ⁻¹ */
function addMoments(moments: usize, entry: usize, across: v128, gain: v128, rate: v128, place: v128): void {
  const slopes = v128.load(entry, 16);
  const weight = f32x4.mul(gain, mulAdd(slopes, across, v128.load(entry)));
  const drift = f32x4.mul(rate, slopes);
  const driftByPlace = f32x4.mul(drift, place);
  const first = mulAdd(weight, place, drift);
  const second = mulAdd(first, place, driftByPlace);
  inline.always(addTo(moments, weight));
  inline.always(addTo(moments + 16, first));
  inline.always(addTo(moments + 32, second));
  inline.always(addTo(moments + 48, f32x4.mul(f32x4.add(second, driftByPlace), place)));
}

/** Adds every path to its row of `moments`, and marks that row in `used`. */
export function accumulate(
  count: i32,
  gains: usize,
  dopplersHz: usize,
  delayRows: usize,
  dopplerRows: usize,
  dopplerTable: usize,
  driftPerHz: f32,
  moments: usize,
  used: usize,
): void {
  const turn = f32x4.mul(f32x4(1, -1, 1, -1), f32x4.splat(driftPerHz));
  for (let at: usize = 0; at < <usize>(count << 2); at += 4) {
    const delayRow = load<i32>(delayRows + 2 * at);
    if (delayRow < 0) continue;
    const gain = v128.load64_splat(gains + 2 * at);
    const turned = f32x4.mul(v128.shuffle<f32>(gain, gain, 1, 0, 3, 2), turn);
    const rate = f32x4.mul(turned, v128.load32_splat(dopplersHz + at));
    const entry = dopplerTable + load<i32>(dopplerRows + 2 * at) * DOPPLER_ROW_BYTES;
    const across = v128.load32_splat(dopplerRows + 2 * at, 4);
    const place = v128.load32_splat(delayRows + 2 * at, 4);
    const row = moments + delayRow * MOMENT_ROW_BYTES;
    store<u8>(used + delayRow, 1);
    inline.always(addMoments(row, entry, across, gain, rate, place));
    inline.always(addMoments(row + 64, entry + 32, across, gain, rate, place));
    inline.always(addMoments(row + 128, entry + 64, across, gain, rate, place));
  }
}

function addTap(tap: usize, moments: usize, c0: v128, c1: v128, c2: v128, c3: v128): void {
  const low = mulAdd(c0, v128.load(moments), f32x4.mul(c1, v128.load(moments, 16)));
  const high = mulAdd(c2, v128.load(moments, 32), f32x4.mul(c3, v128.load(moments, 48)));
  inline.always(addTo(tap, f32x4.add(low, high)));
}

/**
 * Adds the used rows to `sums`, which holds three vectors a tap, and clears them. `delayTable` holds the four
 * coefficients of each tap's cubic, for each row of a sample.
 */
export function spread(
  rows: i32,
  moments: usize,
  used: usize,
  delayTable: usize,
  filterTaps: i32,
  sums: usize,
): void {
  const tableRowBytes = <usize>(filterTaps << 4);
  for (let delayRow = 0; delayRow < rows; delayRow++) {
    if (!load<u8>(used + delayRow)) continue;
    const row = moments + delayRow * MOMENT_ROW_BYTES;
    let cubic = delayTable + <usize>(delayRow & ((1 << DELAY_ROW_BITS) - 1)) * tableRowBytes;
    let tap = sums + (delayRow >> DELAY_ROW_BITS) * TAP_BYTES;
    for (const end = cubic + tableRowBytes; cubic < end; cubic += 16, tap += TAP_BYTES) {
      const c0 = v128.load32_splat(cubic);
      const c1 = v128.load32_splat(cubic, 4);
      const c2 = v128.load32_splat(cubic, 8);
      const c3 = v128.load32_splat(cubic, 12);
      inline.always(addTap(tap, row, c0, c1, c2, c3));
      inline.always(addTap(tap + 16, row + 64, c0, c1, c2, c3));
      inline.always(addTap(tap + 32, row + 128, c0, c1, c2, c3));
    }
    store<u8>(used + delayRow, 0);
    for (let at = row; at < row + MOMENT_ROW_BYTES; at += 16) v128.store(at, f32x4.splat(0));
  }
}
