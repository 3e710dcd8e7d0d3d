import { ref, type Ref, watch, type WatchSource } from 'vue';

/** Runs `work` after each change, one at a time, and once for all that came meanwhile. True while behind. */
export function follow(sources: WatchSource[], work: () => Promise<unknown>): Ref<boolean> {
  const busy = ref(false);
  let isDue = false;
  watch(sources, async () => {
    isDue = true;
    if (busy.value) return;
    busy.value = true;
    try {
      while (isDue) {
        isDue = false;
        await work();
      }
    } finally {
      busy.value = false;
    }
  });
  return busy;
}
