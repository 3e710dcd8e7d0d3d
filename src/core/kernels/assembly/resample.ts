// Polyphase filtering of interleaved I,Q samples. Each tap is stored twice, once for I and once for Q.

/** Two partial I,Q sums. `bytes` is a multiple of 64. */
function dot(samples: usize, taps: usize, bytes: usize): v128 {
  let first = f32x4.splat(0);
  let second = f32x4.splat(0);
  for (const end = taps + bytes; taps < end; taps += 64, samples += 64) {
    first = f32x4.add(first, f32x4.mul(v128.load(samples), v128.load(taps)));
    second = f32x4.add(second, f32x4.mul(v128.load(samples, 16), v128.load(taps, 16)));
    first = f32x4.add(first, f32x4.mul(v128.load(samples, 32), v128.load(taps, 32)));
    second = f32x4.add(second, f32x4.mul(v128.load(samples, 48), v128.load(taps, 48)));
  }
  return f32x4.add(first, second);
}

/**
 * Output n filters the `tapCount` inputs from ⌊start + n·step⌋ on. The fraction that remains selects
 * two neighbours among the 2^phaseBits + 1 rows of `table`, and the result is interpolated between them.
 */
export function resample(
  input: usize,
  output: usize,
  count: i32,
  start: f64,
  step: f64,
  table: usize,
  tapCount: i32,
  phaseBits: i32,
): void {
  const rowBytes: usize = 8 * tapCount;
  const phases = 1 << phaseBits;
  for (let n = 0; n < count; n++) {
    const position = (start + f64(n) * step) * f64(phases);
    const whole = i32(position);
    const fraction = f32(position - f64(whole));
    const samples = input + 8 * (whole >> phaseBits);
    const row = table + rowBytes * (whole & (phases - 1));
    let sum = inline.always(dot(samples, row, rowBytes));
    if (fraction > 0) {
      const next = inline.always(dot(samples, row + rowBytes, rowBytes));
      sum = f32x4.add(sum, f32x4.mul(f32x4.sub(next, sum), f32x4.splat(fraction)));
    }
    v128.store64_lane(output + 8 * n, f32x4.add(sum, f32x4.shuffle(sum, sum, 2, 3, 0, 1)), 0);
  }
}
