// The sum over paths at evenly spaced tones, in double precision.

/**
 * Adds  z[k] = 2cos(θ)·z[k − 1] − z[k − 2]  of each path to `tones` complex sums, four paths at a time.
 * A path is six f64: z[−1], z[0] and 2cos(θ) twice. `count` is a multiple of 4.
 */
export function addTones(count: i32, paths: usize, tones: i32, sums: usize): void {
  const end = sums + ((<usize>tones) << 4);
  for (let path = 0; path < count; path += 4, paths += 192) {
    let beforeA = v128.load(paths, 0);
    let a = v128.load(paths, 16);
    const turnA = v128.load(paths, 32);
    let beforeB = v128.load(paths, 48);
    let b = v128.load(paths, 64);
    const turnB = v128.load(paths, 80);
    let beforeC = v128.load(paths, 96);
    let c = v128.load(paths, 112);
    const turnC = v128.load(paths, 128);
    let beforeD = v128.load(paths, 144);
    let d = v128.load(paths, 160);
    const turnD = v128.load(paths, 176);
    for (let at = sums; at < end; at += 16) {
      v128.store(at, f64x2.add(v128.load(at), f64x2.add(f64x2.add(a, b), f64x2.add(c, d))));
      const nextA = f64x2.sub(f64x2.mul(turnA, a), beforeA);
      const nextB = f64x2.sub(f64x2.mul(turnB, b), beforeB);
      const nextC = f64x2.sub(f64x2.mul(turnC, c), beforeC);
      const nextD = f64x2.sub(f64x2.mul(turnD, d), beforeD);
      beforeA = a;
      beforeB = b;
      beforeC = c;
      beforeD = d;
      a = nextA;
      b = nextB;
      c = nextC;
      d = nextD;
    }
  }
}
