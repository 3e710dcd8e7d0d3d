// Time-variant FIR filtering. `ReferenceConvolver` is the plain form.
import { mulAdd } from './shared/vector';

/** Samples that one pass of `filterGroup` yields. */
const GROUP: i32 = 32;

/** Splits I,Q pairs into the three planes of a three-multiplication complex product: I, Q and I + Q. */
export function split(pairs: usize, count: i32, planes: usize, planeBytes: usize): void {
  for (let i: i32 = 0; i < count; i += 4, pairs += 32, planes += 16) {
    const low = v128.load(pairs);
    const high = v128.load(pairs, 16);
    const re = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
    const im = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
    v128.store(planes, re);
    v128.store(planes + planeBytes, im);
    v128.store(planes + 2 * planeBytes, f32x4.add(re, im));
  }
}

/**
 * Each tap's straight line over one block, as (re, im, slope re, slope im), plus the same for re + im.
 * `line` holds (start, start, slope, slope) of each basis function.
 */
function rebuildTaps(coefficients: usize, taps: i32, dimensions: i32, line: usize, out: usize): void {
  for (let tap: i32 = 0; tap < taps; tap++, out += 32) {
    let sum = f32x4.splat(0);
    for (let d: i32 = 0; d < dimensions; d++, coefficients += 8) {
      sum = mulAdd(v128.load64_splat(coefficients), v128.load(line + (d << 4)), sum);
    }
    v128.store(out, sum);
    v128.store(out, f32x4.add(sum, v128.shuffle<f32>(sum, sum, 1, 0, 3, 2)), 16);
  }
}

/** One real filter over one group. Every sample gets its own taps; `time` is the first vector's. */
function filterGroup(x: usize, lines: usize, taps: i32, time: v128, out: usize): void {
  let y0 = f32x4.splat(0);
  let y1 = y0;
  let y2 = y0;
  let y3 = y0;
  let y4 = y0;
  let y5 = y0;
  let y6 = y0;
  let y7 = y0;
  const end = lines + (taps << 5);
  do {
    const step = v128.load32_splat(lines, 8);
    let h = mulAdd(step, time, v128.load32_splat(lines));
    y0 = mulAdd(h, v128.load(x), y0);
    h = f32x4.add(h, step);
    y1 = mulAdd(h, v128.load(x, 16), y1);
    // Never taken, like the next. They keep V8 from loading all vectors first, which would spill the sums.
    if (x === 0) break;
    h = f32x4.add(h, step);
    y2 = mulAdd(h, v128.load(x, 32), y2);
    h = f32x4.add(h, step);
    y3 = mulAdd(h, v128.load(x, 48), y3);
    h = f32x4.add(h, step);
    y4 = mulAdd(h, v128.load(x, 64), y4);
    if (x === 1) break;
    h = f32x4.add(h, step);
    y5 = mulAdd(h, v128.load(x, 80), y5);
    h = f32x4.add(h, step);
    y6 = mulAdd(h, v128.load(x, 96), y6);
    h = f32x4.add(h, step);
    y7 = mulAdd(h, v128.load(x, 112), y7);
    x -= 4;
    lines += 32;
  } while (lines < end);
  v128.store(out, y0);
  v128.store(out, y1, 16);
  v128.store(out, y2, 32);
  v128.store(out, y3, 48);
  v128.store(out, y4, 64);
  v128.store(out, y5, 80);
  v128.store(out, y6, 96);
  v128.store(out, y7, 112);
}

/** Joins the three real products of a group into I,Q pairs. */
function join(products: usize, pairs: usize): void {
  for (let i: i32 = 0; i < GROUP; i += 4, products += 16, pairs += 32) {
    const reRe = v128.load(products);
    const imIm = v128.load(products, 4 * GROUP);
    const re = f32x4.sub(reRe, imIm);
    const im = f32x4.sub(v128.load(products, 8 * GROUP), f32x4.add(reRe, imIm));
    v128.store(pairs, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
    v128.store(pairs, v128.shuffle<f32>(re, im, 2, 6, 3, 7), 16);
  }
}

/**
 * Filters whole blocks. `x` points at the first block's first sample in the I plane, with `taps − 1`
 * samples before it. Slopes in `lines` are per four samples. `scratch` holds 8·taps + 96 floats.
 */
export function convolve(
  x: usize,
  planeBytes: usize,
  coefficients: usize,
  taps: i32,
  dimensions: i32,
  lines: usize,
  blocks: i32,
  blockSamples: i32,
  scratch: usize,
  out: usize,
): void {
  const products = scratch + (taps << 5);
  for (let block: i32 = 0; block < blocks; block++, lines += dimensions << 4) {
    rebuildTaps(coefficients, taps, dimensions, lines, scratch);
    let time = f32x4(0, 0.25, 0.5, 0.75);
    for (let done: i32 = 0; done < blockSamples; done += GROUP, x += 4 * GROUP, out += 8 * GROUP) {
      filterGroup(x, scratch, taps, time, products);
      filterGroup(x + planeBytes, scratch + 4, taps, time, products + 4 * GROUP);
      filterGroup(x + 2 * planeBytes, scratch + 16, taps, time, products + 8 * GROUP);
      join(products, out);
      time = f32x4.add(time, f32x4.splat(<f32>(GROUP / 4)));
    }
  }
}
