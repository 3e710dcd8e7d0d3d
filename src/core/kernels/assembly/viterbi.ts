// Soft Viterbi decoding of a 64-state rate-1/2 code. The 64 path metrics are eight vectors of i16.

/** The metric of the branch from state j on input 0, for the eight states j of one vector. */
function branchMetrics(signs: usize, softA: v128, softB: v128): v128 {
  return i16x8.add(i16x8.mul(v128.load(signs), softA), i16x8.mul(v128.load(signs, 64), softB));
}

/** Eight butterflies: states j and j + 32 lead to 2j and 2j + 1. */
function butterflies(source: usize, target: usize, decisions: usize, branch: v128): void {
  const low = v128.load(source);
  const high = v128.load(source, 64);
  const evenFromLow = i16x8.add(low, branch);
  const evenFromHigh = i16x8.sub(high, branch);
  const oddFromLow = i16x8.sub(low, branch);
  const oddFromHigh = i16x8.add(high, branch);
  const even = i16x8.max_s(evenFromLow, evenFromHigh);
  const odd = i16x8.max_s(oddFromLow, oddFromHigh);
  const fromHigh = i8x16.narrow_i16x8_s(
    i16x8.gt_s(evenFromHigh, evenFromLow),
    i16x8.gt_s(oddFromHigh, oddFromLow),
  );
  store<u16>(decisions, i8x16.bitmask(fromHigh));
  v128.store(target, i16x8.shuffle(even, odd, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(target, i16x8.shuffle(even, odd, 4, 12, 5, 13, 6, 14, 7, 15), 16);
}

function subtractFirstMetric(metrics: usize): void {
  const first = v128.load16_splat(metrics);
  for (let at = metrics; at < metrics + 128; at += 16) v128.store(at, i16x8.sub(v128.load(at), first));
}

/**
 * soft: i16[2·count] within ±511; signs: i16[2][32]; metrics: i16[2][64], the first row initialised;
 * decisions: u64[count]; bits: u8[count]. The path ends in state 0.
 */
export function decode(
  soft: usize,
  count: i32,
  signs: usize,
  metrics: usize,
  decisions: usize,
  bits: usize,
): void {
  for (let step = 0; step < count; step++) {
    const source = metrics + ((step & 1) << 7);
    const target = metrics + ((~step & 1) << 7);
    const softA = v128.load16_splat(soft + 4 * step);
    const softB = v128.load16_splat(soft + 4 * step, 2);
    const row = decisions + 8 * step;
    inline.always(butterflies(source, target, row, branchMetrics(signs, softA, softB)));
    inline.always(butterflies(source + 16, target + 32, row + 2, branchMetrics(signs + 16, softA, softB)));
    inline.always(butterflies(source + 32, target + 64, row + 4, branchMetrics(signs + 32, softA, softB)));
    inline.always(butterflies(source + 48, target + 96, row + 6, branchMetrics(signs + 48, softA, softB)));
    // Metrics lie within 12·1022 of each other and move by 1022 a step at most, so i16 holds 8 steps.
    if ((step & 7) === 7) subtractFirstMetric(target);
  }
  let state = 0;
  for (let step = count - 1; step >= 0; step--) {
    store<u8>(bits + step, state & 1);
    const position = (state & 48) | ((state & 1) << 3) | ((state >> 1) & 7);
    const fromHigh = i32(load<u64>(decisions + 8 * step) >> position) & 1;
    state = (state >> 1) | (fromHigh << 5);
  }
}
