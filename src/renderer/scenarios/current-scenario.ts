import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { BUNDLED_PREFIX, type ScenarioRef } from '../../api/scenario-ref.ts';

export const DEMO = { ref: { id: `${BUNDLED_PREFIX}crossing` }, name: 'Urban crossing' };

/** The scenario that the other screens work on. `ref` carries unsaved edits. */
export const useCurrentScenario = defineStore('current-scenario', () => {
  const current = shallowRef<{ ref: ScenarioRef; name: string }>(DEMO);
  return { current };
});
