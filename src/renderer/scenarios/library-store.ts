import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { DraftEntry, ScenarioEntry } from '../../api/scenarios.ts';
import { call, messageOf } from '../bench/call.ts';
import { DEMO } from './current-scenario.ts';

/** The bundled scenarios, by their channel model. */
const BUNDLED_GROUPS: Record<string, string> = {
  geometric: 'Road scenes',
  tdl: 'Standard channel models',
  paths: 'Explicit paths',
};
const OTHER_MODELS = 'Other models';
const GROUPS = ['Your scenarios', 'Recent files', ...Object.values(BUNDLED_GROUPS), OTHER_MODELS];

export const nameOf = ({ summary, file }: ScenarioEntry): string => summary?.name ?? file;

function groupOf({ origin, summary }: ScenarioEntry): string {
  if (origin === 'bundled') return BUNDLED_GROUPS[summary?.model ?? ''] ?? OTHER_MODELS;
  return GROUPS[origin === 'own' ? 0 : 1];
}

function inOrder(a: ScenarioEntry, b: ScenarioEntry): number {
  if (a.origin === 'recent') return 0;
  if (a.origin === 'own') return b.changedMs - a.changedMs;
  const demoFirst = Number(b.id === DEMO.ref.id) - Number(a.id === DEMO.ref.id);
  return demoFirst || nameOf(a).localeCompare(nameOf(b), 'en', { numeric: true });
}

export const useLibrary = defineStore('scenario-library', () => {
  /** Null until the bench has answered. */
  const entries = shallowRef<ScenarioEntry[] | null>(null);
  const drafts = shallowRef<DraftEntry[]>([]);
  const error = ref<string | null>(null);

  const groups = computed(() =>
    GROUPS.map((title) => ({
      title,
      entries: (entries.value ?? []).filter((entry) => groupOf(entry) === title).sort(inOrder),
    })).filter((group) => group.entries.length > 0),
  );

  async function refresh(): Promise<void> {
    try {
      const listed = await call('scenarios.list', {});
      [entries.value, drafts.value, error.value] = [listed.entries, listed.drafts, null];
    } catch (thrown) {
      error.value = messageOf(thrown);
    }
  }

  return { entries, drafts, error, groups, refresh };
});
