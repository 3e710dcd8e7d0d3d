// The geometry of paths over fixed scatterers, four at a time.
import { mulAdd } from './vector';

/** Two double-precision pairs as one single-precision vector. */
function narrow(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

function dot64(x: v128, y: v128, z: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
}

/**
 * Adds one leg of every path: its length to `lengths` (f64, for the phase), and its rate of change to `rates`.
 * `positions` holds planes of x, y and z.
 */
export function addLeg(
  count: i32,
  positions: usize,
  planeBytes: usize,
  x: f64,
  y: f64,
  z: f64,
  vx: f32,
  vy: f32,
  lengths: usize,
  rates: usize,
): void {
  const ax = f64x2.splat(x);
  const ay = f64x2.splat(y);
  const az = f64x2.splat(z);
  const velocityX = f32x4.splat(vx);
  const velocityY = f32x4.splat(vy);
  const shortest = f32x4.splat(1e-6);
  for (let i: i32 = 0; i < count; i += 4, positions += 32, lengths += 32, rates += 16) {
    const x0 = f64x2.sub(ax, v128.load(positions));
    const x1 = f64x2.sub(ax, v128.load(positions, 16));
    const y0 = f64x2.sub(ay, v128.load(positions + planeBytes));
    const y1 = f64x2.sub(ay, v128.load(positions + planeBytes, 16));
    const d0 = f64x2.sqrt(dot64(x0, y0, f64x2.sub(az, v128.load(positions + 2 * planeBytes))));
    const d1 = f64x2.sqrt(dot64(x1, y1, f64x2.sub(az, v128.load(positions + 2 * planeBytes, 16))));
    v128.store(lengths, f64x2.add(v128.load(lengths), d0));
    v128.store(lengths, f64x2.add(v128.load(lengths, 16), d1), 16);
    const along = mulAdd(narrow(x0, x1), velocityX, f32x4.mul(narrow(y0, y1), velocityY));
    const rate = f32x4.div(along, f32x4.pmax(narrow(d0, d1), shortest));
    v128.store(rates, f32x4.add(v128.load(rates), rate));
  }
}

function fraction64(cycles: v128): v128 {
  return f64x2.sub(cycles, f64x2.nearest(cycles));
}

/**
 * Turns lengths and their rates into paths:  gain = (amplitude + blend·change)·exp(j2π(phase − length/λ)).
 * `weights` holds planes of amplitude, change and phase (cycles). It clears `lengths` and `rates`.
 */
export function finishPaths(
  count: i32,
  lengths: usize,
  rates: usize,
  weights: usize,
  planeBytes: usize,
  blend: f32,
  wavelengthM: f64,
  baseLengthM: f64,
  gains: usize,
  delaysNs: usize,
  dopplersHz: usize,
): void {
  const cyclesPerM = f64x2.splat(1 / wavelengthM);
  const base = f64x2.splat(baseLengthM);
  const hzPerMps = f32x4.splat(<f32>(-1 / wavelengthM));
  const zero = f32x4.splat(0);
  for (let at: usize = 0; at < <usize>(count << 2); at += 16) {
    const low = v128.load(lengths + 2 * at);
    const high = v128.load(lengths + 2 * at, 16);
    const excessM = f32x4.pmax(narrow(f64x2.sub(low, base), f64x2.sub(high, base)), zero);
    v128.store(delaysNs + at, f32x4.mul(excessM, f32x4.splat(1 / 0.299792458)));
    v128.store(dopplersHz + at, f32x4.mul(v128.load(rates + at), hzPerMps));
    v128.store(lengths + 2 * at, zero);
    v128.store(lengths + 2 * at, zero, 16);
    v128.store(rates + at, zero);

    const travelled = narrow(fraction64(f64x2.mul(low, cyclesPerM)), fraction64(f64x2.mul(high, cyclesPerM)));
    const cycles = f32x4.sub(v128.load(weights + 2 * planeBytes + at), travelled);
    // Taylor series of the half angle, which lies within ±π/2; then the double-angle formulas.
    const half = f32x4.mul(f32x4.sub(cycles, f32x4.nearest(cycles)), f32x4.splat(Mathf.PI));
    const u = f32x4.mul(half, half);
    let sin = mulAdd(u, f32x4.splat(1.0 / 362880), f32x4.splat(-1.0 / 5040));
    sin = mulAdd(u, mulAdd(u, sin, f32x4.splat(1.0 / 120)), f32x4.splat(-1.0 / 6));
    sin = mulAdd(f32x4.mul(u, half), sin, half);
    let cos = mulAdd(u, f32x4.splat(-1.0 / 3628800), f32x4.splat(1.0 / 40320));
    cos = mulAdd(u, mulAdd(u, cos, f32x4.splat(-1.0 / 720)), f32x4.splat(1.0 / 24));
    cos = mulAdd(u, mulAdd(u, cos, f32x4.splat(-0.5)), f32x4.splat(1));

    const amplitude = mulAdd(
      v128.load(weights + planeBytes + at),
      f32x4.splat(blend),
      v128.load(weights + at),
    );
    const re = f32x4.mul(amplitude, f32x4.sub(f32x4.mul(cos, cos), f32x4.mul(sin, sin)));
    const im = f32x4.mul(f32x4.add(amplitude, amplitude), f32x4.mul(sin, cos));
    v128.store(gains + 2 * at, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
    v128.store(gains + 2 * at, v128.shuffle<f32>(re, im, 2, 6, 3, 7), 16);
  }
}
