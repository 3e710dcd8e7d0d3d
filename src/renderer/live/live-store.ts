import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { InputOf } from '../../api/commands.ts';
import { isActive, type LiveStatus } from '../../api/live.ts';
import { call } from '../bench/call.ts';
import { usePoll } from '../bench/poll.ts';
import { useApp } from '../shell/app-store.ts';
import { go } from '../shell/route.ts';

const STATUS_MS = { active: 50, idle: 300 };

/** The bench's run, on every screen. */
export const useLive = defineStore('live', () => {
  const app = useApp();
  /** Null until the bench has answered. */
  const status = shallowRef<LiveStatus | null>(null);
  const active = computed(() => isActive(status.value?.state ?? 'idle'));

  const periodMs = (): number => (active.value ? STATUS_MS.active : STATUS_MS.idle);
  usePoll(periodMs, async () => {
    const next = await call('live.status', {});
    if (JSON.stringify(next) !== JSON.stringify(status.value)) status.value = next;
  });

  /** Starts a run and shows it. Rejects with what is wrong. */
  async function start(input: InputOf<'live.start'>): Promise<void> {
    // Loaded while the bench gets ready, so that it does not compete with the run's first second.
    void import('./LiveScreen.vue');
    status.value = await call('live.start', {
      ...input,
      label: { operator: app.preferences.operator, ...input.label },
    });
    go('live');
  }

  return { status, active, start };
});
