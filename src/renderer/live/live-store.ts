import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { InputOf } from '../../api/commands.ts';
import type { Forecast } from '../../api/forecast.ts';
import { isActive, type LiveStatus } from '../../api/live.ts';
import { call } from '../bench/call.ts';
import { usePoll } from '../bench/poll.ts';
import { useApp } from '../shell/app-store.ts';
import { go } from '../shell/route.ts';

const STATUS_MS = { active: 50, idle: 300 };

/** What to start a heavy scenario with, or null for not at all. */
export type HeavyChoice = { strongestPaths?: number } | null;

/** The bench's run, on every screen. */
export const useLive = defineStore('live', () => {
  const app = useApp();
  /** Null until the bench has answered. */
  const status = shallowRef<LiveStatus | null>(null);
  const active = computed(() => isActive(status.value?.state ?? 'idle'));

  /** While the user is asked about it. */
  const heavy = shallowRef<{ forecast: Forecast; choose(choice: HeavyChoice): void } | null>(null);

  const periodMs = (): number => (active.value ? STATUS_MS.active : STATUS_MS.idle);
  usePoll(periodMs, async () => {
    const next = await call('live.status', {});
    if (JSON.stringify(next) !== JSON.stringify(status.value)) status.value = next;
  });

  /** Starts a run and shows it. Rejects with what is wrong. */
  async function start(input: InputOf<'live.start'>): Promise<void> {
    // Loaded while the bench gets ready, so that it does not compete with the run's first second.
    void import('./LiveScreen.vue');
    const label = { operator: app.preferences.operator, ...input.label };
    const { tooHeavy, ...started } = await call('live.start', { ...input, label, refuseHeavy: true });
    status.value = started;
    if (tooHeavy) {
      const choice = await new Promise<HeavyChoice>(
        (choose) => (heavy.value = { forecast: tooHeavy, choose }),
      );
      heavy.value = null;
      if (!choice) return;
      status.value = await call('live.start', { ...input, label, ...choice });
    }
    go('live');
  }

  return { status, active, heavy, start };
});
