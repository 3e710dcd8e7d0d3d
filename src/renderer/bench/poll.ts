import { onScopeDispose, type Ref, ref, toValue } from 'vue';
import { BenchError, messageOf } from './call.ts';

const RETRY_MS = 1000;

/**
 * Repeats `work`, never before the last turn has ended, so that a slow page asks less often instead of falling
 * behind. Returns the last turn's error.
 */
export function usePoll(periodMs: number | (() => number), work: () => Promise<unknown>): Ref<string | null> {
  const error = ref<string | null>(null);
  let timer: ReturnType<typeof setTimeout>;
  let ended = false;
  const turn = async (): Promise<void> => {
    let nextMs = performance.now() + toValue(periodMs);
    try {
      await work();
      error.value = null;
    } catch (failure) {
      // The shell tells of a lost connection once, for all.
      error.value = failure instanceof BenchError && failure.kind === 'offline' ? null : messageOf(failure);
      nextMs += RETRY_MS;
    }
    if (!ended) timer = setTimeout(turn, nextMs - performance.now());
  };
  timer = setTimeout(turn);
  onScopeDispose(() => {
    ended = true;
    clearTimeout(timer);
  });
  return error;
}
