// The geometry of paths over fixed scatterers, four at a time. It takes two passes, because one long chain of
// dependent steps leaves most of the processor idle.
import { mulAdd } from '../shared/vector';

/** V8 rebuilds a constant vector at each use, which costs more than loading it. */
const CONSTANTS = memory.data<f32>([
  Mathf.PI,
  1,
  -1.0 / 2,
  -1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  -1.0 / 720,
  -1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  -1.0 / 3628800,
]);

/** ±1/n!, as in the series of the sine and the cosine. */
function term(n: i32): v128 {
  return v128.load32_splat(CONSTANTS + (n << 2));
}

/** Two double-precision pairs as one single-precision vector. */
function narrow(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

function dot64(x: v128, y: v128, z: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
}

/** From an antenna to two points. */
function distances(antenna: usize, points: usize, planeBytes: usize): v128 {
  const dx = f64x2.sub(v128.load64_splat(antenna), v128.load(points));
  const dy = f64x2.sub(v128.load64_splat(antenna, 8), v128.load(points + planeBytes));
  const dz = f64x2.sub(v128.load64_splat(antenna, 16), v128.load(points + 2 * planeBytes));
  return f64x2.sqrt(inline.always(dot64(dx, dy, dz)));
}

/** Those distances times the rates at which the antenna's motion changes them. */
function stretchings(antenna: usize, points: usize, planeBytes: usize): v128 {
  const dx = f64x2.sub(v128.load64_splat(antenna), v128.load(points));
  const dy = f64x2.sub(v128.load64_splat(antenna, 8), v128.load(points + planeBytes));
  return f64x2.add(
    f64x2.mul(dx, v128.load64_splat(antenna, 24)),
    f64x2.mul(dy, v128.load64_splat(antenna, 32)),
  );
}

function fraction64(cycles: v128): v128 {
  return f64x2.sub(cycles, f64x2.nearest(cycles));
}

/**
 * Finds each path's excess delay and Doppler shift, and leaves the fraction of length/λ in the first of each two
 * vectors of `gains`. Lengths are f64, because they set the phase. `points` holds f64 planes of x, y and z.
 * `link` holds, as f64, x, y, z, vx and vy of each antenna, then 1/λ and the direct line's length.
 */
export function tracePaths(
  count: i32,
  link: usize,
  points: usize,
  planeLength: usize,
  gains: usize,
  delaysNs: usize,
  dopplersHz: usize,
): void {
  const tx = link;
  const rx = link + 40;
  const pointBytes = planeLength << 3;
  const shortest = f32x4.splat(1e-6);
  for (let at: usize = 0; at < <usize>(count << 2); at += 16, points += 32) {
    const outLow = inline.always(distances(tx, points, pointBytes));
    const outHigh = inline.always(distances(tx, points + 16, pointBytes));
    const inLow = inline.always(distances(rx, points, pointBytes));
    const inHigh = inline.always(distances(rx, points + 16, pointBytes));
    const outStretch = narrow(
      inline.always(stretchings(tx, points, pointBytes)),
      inline.always(stretchings(tx, points + 16, pointBytes)),
    );
    const inStretch = narrow(
      inline.always(stretchings(rx, points, pointBytes)),
      inline.always(stretchings(rx, points + 16, pointBytes)),
    );
    const cyclesPerM = v128.load64_splat(link, 80);
    const outM = f32x4.pmax(narrow(outLow, outHigh), shortest);
    const inM = f32x4.pmax(narrow(inLow, inHigh), shortest);
    const rate = f32x4.div(mulAdd(outStretch, inM, f32x4.mul(inStretch, outM)), f32x4.mul(outM, inM));
    v128.store(dopplersHz + at, f32x4.mul(rate, f32x4.splat(-(<f32>load<f64>(link, 80)))));

    const base = v128.load64_splat(link, 88);
    const low = f64x2.add(outLow, inLow);
    const high = f64x2.add(outHigh, inHigh);
    const excessM = f32x4.pmax(narrow(f64x2.sub(low, base), f64x2.sub(high, base)), f32x4.splat(0));
    v128.store(delaysNs + at, f32x4.mul(excessM, f32x4.splat(1 / 0.299792458)));
    const travelled = narrow(fraction64(f64x2.mul(low, cyclesPerM)), fraction64(f64x2.mul(high, cyclesPerM)));
    v128.store(gains + 2 * at, travelled);
  }
}

/**
 * Then  gain = (amplitude + blend·change)·exp(j2π(phase − length/λ)).  `weights` holds f32 planes of amplitude,
 * change and phase (cycles); `blend` points at an f32.
 */
export function turnGains(count: i32, blend: usize, weights: usize, planeLength: usize, gains: usize): void {
  const planeBytes = planeLength << 2;
  for (const end = weights + (count << 2); weights < end; weights += 16, gains += 32) {
    const cycles = f32x4.sub(v128.load(weights + 2 * planeBytes), v128.load(gains));
    // Taylor series of the half angle, which lies within ±π/2; then the double-angle formulas.
    const half = f32x4.mul(f32x4.sub(cycles, f32x4.nearest(cycles)), v128.load32_splat(CONSTANTS));
    const u = f32x4.mul(half, half);
    let sin = mulAdd(u, mulAdd(u, mulAdd(u, term(9), term(7)), term(5)), term(3));
    sin = mulAdd(f32x4.mul(u, half), sin, half);
    let cos = mulAdd(u, mulAdd(u, mulAdd(u, term(10), term(8)), term(6)), term(4));
    cos = mulAdd(u, mulAdd(u, cos, term(2)), term(1));

    const amplitude = mulAdd(v128.load(weights + planeBytes), v128.load32_splat(blend), v128.load(weights));
    const re = f32x4.mul(amplitude, f32x4.sub(f32x4.mul(cos, cos), f32x4.mul(sin, sin)));
    const im = f32x4.mul(f32x4.add(amplitude, amplitude), f32x4.mul(sin, cos));
    v128.store(gains, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
    v128.store(gains, v128.shuffle<f32>(re, im, 2, 6, 3, 7), 16);
  }
}
