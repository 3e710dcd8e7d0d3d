/** How far behind the newest frame another may arrive and still find its place. */
export const REORDER_DEPTH = 32;
/** Without a clock, a longer jump is taken for a new count (RFC 3550 uses the same bound). */
const MAX_BLIND_JUMP = 3000;
const SMALLEST_MODULUS = 128;
/** No sender restarts faster, and no duplicate comes later. */
const RESTART_SILENCE_S = 1;
const RATE_TOLERANCE = 0.2;

export interface CounterMove {
  fromSeq: number;
  toSeq: number;
  /** NaN while it is not known. */
  modulus: number;
  /** Since any frame of this counter last arrived. NaN without a clock. */
  silenceS: number;
  /** Frames that the sender's rate gives for the time between the two. NaN without a clock or a rate. */
  expectedSteps: number;
  periodS: number;
}

export interface Verdict {
  /** Frames sent from one to the other: 0 or less for a duplicate or a late one, NaN for a new count. */
  steps: number;
  modulus: number;
  /** A damaged number would look the same, so the next frame has to confirm it. */
  doubtful: boolean;
}

export const wrapped = (value: number, modulus: number): number =>
  Number.isNaN(modulus) ? value : ((value % modulus) + modulus) % modulus;

/** A counter of unknown width is taken to wrap at the next power of two. */
const modulusAbove = (seq: number): number => Math.max(SMALLEST_MODULUS, 2 ** Math.ceil(Math.log2(seq + 1)));

/** What a sender's counter did between two frames. The clock tells whole turns, and a wrap from a restart. */
export function judgeMove(move: CounterMove): Verdict {
  const { fromSeq, toSeq, silenceS, expectedSteps, periodS } = move;
  const isKnown = !Number.isNaN(move.modulus);
  const modulus = isKnown ? move.modulus : modulusAbove(Math.max(fromSeq, toSeq));
  const ahead = wrapped(toSeq - fromSeq, modulus);
  const behind = wrapped(fromSeq - toSeq, modulus);
  const verdict = (steps: number, doubtful = false): Verdict => ({
    steps,
    doubtful,
    modulus: fromSeq + steps === toSeq || Number.isNaN(steps) ? move.modulus : modulus,
  });

  const turns = isKnown ? Math.max(0, Math.round((expectedSteps - ahead) / modulus)) : 0;
  const timed = ahead + turns * modulus;
  const slack = Math.min(RATE_TOLERANCE * expectedSteps, modulus / 8) + REORDER_DEPTH;
  const fitsClock = timed > 0 && Math.abs(timed - expectedSteps) <= slack;
  const isFresh = !(silenceS > Math.max(RESTART_SILENCE_S, 3 * (periodS || 0)));

  if (behind <= REORDER_DEPTH && (isFresh || (behind > 0 && toSeq > REORDER_DEPTH))) {
    if (!fitsClock || timed <= REORDER_DEPTH) return verdict(-behind);
  }
  if (fitsClock) return verdict(timed);
  if (ahead === 0) return verdict(0);
  if (ahead <= REORDER_DEPTH) return verdict(ahead);
  const isTimed = !Number.isNaN(expectedSteps);
  const isRoughlyOnTime =
    !isTimed || (ahead > expectedSteps / 2 && ahead < 2 * (expectedSteps + REORDER_DEPTH));
  const isLoss =
    toSeq > fromSeq
      ? ahead <= MAX_BLIND_JUMP + (isTimed ? 10 * expectedSteps : 0)
      : isRoughlyOnTime && ahead <= Math.min(modulus / (isKnown ? 4 : 16), MAX_BLIND_JUMP);
  return verdict(isLoss ? ahead : NaN, true);
}
