import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { BUNDLED_PREFIX, type ScenarioRef } from '../../api/scenario-ref.ts';

export const DEMO = { ref: { id: `${BUNDLED_PREFIX}crossing` }, name: 'Urban crossing' };

export interface CurrentScenario {
  ref: ScenarioRef;
  name: string;
}

/** The scenario that the other screens work on. `ref` carries unsaved edits. */
export const useCurrentScenario = defineStore('current-scenario', () => {
  const current = shallowRef<CurrentScenario>(DEMO);
  /** The one in the editor, which stays at hand while another is current. */
  const edited = shallowRef<CurrentScenario | null>(null);
  return { current, edited };
});
