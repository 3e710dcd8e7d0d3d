import { computed, onScopeDispose, shallowReactive, watch } from 'vue';
import { BenchError, link, messageOf } from './call.ts';

export interface Query<Result> {
  data: Result | null;
  error: string | null;
}

/**
 * Keeps a result in step with its input, which is compared as JSON; null asks for nothing. One request is under
 * way at a time and only the newest input follows it, so a slow page skips updates instead of falling behind.
 */
export function useQuery<Input, Result>(
  input: () => Input | null,
  ask: (input: Input) => Promise<Result>,
): Query<Result> {
  const query = shallowReactive<Query<Result>>({ data: null, error: null });
  const wanted = computed(() => JSON.stringify([input(), link.value]));
  let answered = '';
  let busy = false;
  let ended = false;

  async function catchUp(): Promise<void> {
    if (busy) return;
    busy = true;
    while (answered !== wanted.value && !ended) {
      answered = wanted.value;
      const asked = input();
      try {
        Object.assign(query, { data: asked === null ? null : await ask(asked), error: null });
      } catch (error) {
        // The shell tells of a lost connection once, for all.
        if (!(error instanceof BenchError && error.kind === 'offline')) query.error = messageOf(error);
      }
    }
    busy = false;
  }
  watch(wanted, catchUp, { immediate: true });
  onScopeDispose(() => (ended = true));
  return query;
}
