// Max-log-MAP passes over two trellises. Soft values are ln P(0)/P(1); paths start and end in state 0.

const UNREACHED: f32 = -1e30;

function max(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

function lessFirst(values: v128, first: v128): v128 {
  return f32x4.sub(values, f32x4.shuffle(first, first, 0, 0, 0, 0));
}

/** The metric of the branch from state 2j to j, whose input bit is j & 1 and whose parity is j >> 1. */
function turboBranches(soft: usize): v128 {
  const systematic = f32x4.mul(v128.load32_splat(soft), f32x4(0.5, -0.5, 0.5, -0.5));
  return f32x4.add(systematic, f32x4.mul(v128.load32_splat(soft, 4), f32x4(0.5, 0.5, -0.5, -0.5)));
}

/**
 * The 8-state constituent code of the LTE turbo code, where states 2j and 2j + 1 lead to j and j + 4.
 * soft, posterior: f32[steps][2], systematic then parity; forward: f32[steps][8].
 */
export function turboPass(soft: usize, steps: i32, forward: usize, posterior: usize): void {
  let even = f32x4(0, UNREACHED, UNREACHED, UNREACHED);
  let odd = f32x4.splat(UNREACHED);
  for (let step = 0; step < steps; step++) {
    v128.store(forward + 32 * step, even);
    v128.store(forward + 32 * step, odd, 16);
    const branch = inline.always(turboBranches(soft + 8 * step));
    const low = max(f32x4.add(even, branch), f32x4.sub(odd, branch));
    const high = max(f32x4.sub(even, branch), f32x4.add(odd, branch));
    even = inline.always(lessFirst(f32x4.shuffle(low, high, 0, 2, 4, 6), low));
    odd = inline.always(lessFirst(f32x4.shuffle(low, high, 1, 3, 5, 7), low));
  }
  let low = f32x4(0, UNREACHED, UNREACHED, UNREACHED);
  let high = f32x4.splat(UNREACHED);
  for (let step = steps - 1; step >= 0; step--) {
    even = v128.load(forward + 32 * step);
    odd = v128.load(forward + 32 * step, 16);
    const branch = inline.always(turboBranches(soft + 8 * step));
    const same = f32x4.add(max(f32x4.add(even, low), f32x4.add(odd, high)), branch);
    const flipped = f32x4.sub(max(f32x4.add(even, high), f32x4.add(odd, low)), branch);
    const best = max(same, f32x4.shuffle(flipped, flipped, 3, 2, 1, 0));
    const byBit = max(f32x4.shuffle(best, best, 0, 0, 1, 2), f32x4.shuffle(best, best, 2, 1, 3, 3));
    v128.store64_lane(posterior + 8 * step, f32x4.sub(byBit, f32x4.shuffle(byBit, byBit, 2, 3, 2, 3)), 0);
    even = max(f32x4.add(low, branch), f32x4.sub(high, branch));
    odd = max(f32x4.sub(low, branch), f32x4.add(high, branch));
    low = inline.always(lessFirst(f32x4.shuffle(even, odd, 0, 4, 1, 5), even));
    high = inline.always(lessFirst(f32x4.shuffle(even, odd, 2, 6, 3, 7), even));
  }
}

function largest(values: v128): f32 {
  const pairs = max(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(max(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

function startInStateZero(metrics: usize): void {
  for (let at: usize = 0; at < 256; at += 16) v128.store(metrics + at, f32x4.splat(UNREACHED));
  store<f32>(metrics, 0);
}

function convolutionalBranches(halves: usize, soft: usize): v128 {
  const first = f32x4.mul(v128.load(halves), v128.load32_splat(soft));
  return f32x4.add(first, f32x4.mul(v128.load(halves, 128), v128.load32_splat(soft, 4)));
}

/**
 * A 64-state rate-1/2 code, where states j and j + 32 lead to 2j and 2j + 1. halves: f32[2][32], +½ or −½
 * for an output of 0 or 1 on the branch from j to 2j. soft, posterior: f32[steps][2];
 * forward: f32[steps + 1][64]; backward: f32[2][64].
 */
export function convolutionalPass(
  soft: usize,
  steps: i32,
  forward: usize,
  posterior: usize,
  halves: usize,
  backward: usize,
): void {
  startInStateZero(forward);
  for (let step = 0; step < steps; step++) {
    const source = forward + 256 * step;
    const first = v128.load32_splat(source);
    for (let at: usize = 0; at < 128; at += 16) {
      const branch = inline.always(convolutionalBranches(halves + at, soft + 8 * step));
      const low = f32x4.sub(v128.load(source + at), first);
      const high = f32x4.sub(v128.load(source + at, 128), first);
      const even = max(f32x4.add(low, branch), f32x4.sub(high, branch));
      const odd = max(f32x4.sub(low, branch), f32x4.add(high, branch));
      v128.store(source + 2 * at, f32x4.shuffle(even, odd, 0, 4, 1, 5), 256);
      v128.store(source + 2 * at, f32x4.shuffle(even, odd, 2, 6, 3, 7), 272);
    }
  }
  startInStateZero(backward + ((steps & 1) << 8));
  for (let step = steps - 1; step >= 0; step--) {
    const later = backward + ((~step & 1) << 8);
    const target = backward + ((step & 1) << 8);
    const first = v128.load32_splat(later);
    let zeroA = f32x4.splat(UNREACHED);
    let oneA = zeroA;
    let zeroB = zeroA;
    let oneB = zeroA;
    for (let at: usize = 0; at < 128; at += 16) {
      const branch = inline.always(convolutionalBranches(halves + at, soft + 8 * step));
      const front = f32x4.sub(v128.load(later + 2 * at), first);
      const back = f32x4.sub(v128.load(later + 2 * at, 16), first);
      const even = f32x4.shuffle(front, back, 0, 2, 4, 6);
      const odd = f32x4.shuffle(front, back, 1, 3, 5, 7);
      v128.store(target + at, max(f32x4.add(even, branch), f32x4.sub(odd, branch)));
      v128.store(target + at, max(f32x4.sub(even, branch), f32x4.add(odd, branch)), 128);
      const low = v128.load(forward + 256 * step + at);
      const high = v128.load(forward + 256 * step + at, 128);
      const same = f32x4.add(max(f32x4.add(low, even), f32x4.add(high, odd)), branch);
      const flipped = f32x4.sub(max(f32x4.add(low, odd), f32x4.add(high, even)), branch);
      const isOneA = i32x4.shr_s(v128.load(halves + at), 31);
      const isOneB = i32x4.shr_s(v128.load(halves + at, 128), 31);
      zeroA = max(zeroA, v128.bitselect(flipped, same, isOneA));
      oneA = max(oneA, v128.bitselect(same, flipped, isOneA));
      zeroB = max(zeroB, v128.bitselect(flipped, same, isOneB));
      oneB = max(oneB, v128.bitselect(same, flipped, isOneB));
    }
    store<f32>(posterior + 8 * step, largest(zeroA) - largest(oneA));
    store<f32>(posterior + 8 * step, largest(zeroB) - largest(oneB), 4);
  }
}
