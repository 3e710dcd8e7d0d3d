import { defineStore } from 'pinia';
import { reactive, ref, shallowReactive } from 'vue';
import type { StudyName, StudyResult } from '../../api/estimate.ts';
import { useTask } from '../bench/task.ts';

/** Settings, results and work in progress outlast a visit to another screen. */
export const useEstimation = defineStore('estimation', () => ({
  study: ref<StudyName>('doppler'),
  settings: reactive<Record<StudyName, Record<string, unknown>>>({
    doppler: {},
    delay: {},
    iterations: {},
    hypotheses: {},
    scenario: {},
  }),
  results: shallowReactive<Partial<Record<StudyName, StudyResult>>>({}),
  task: useTask(),
}));
