import { defineStore } from 'pinia';
import { reactive, shallowRef } from 'vue';
import type { Budget, BudgetInput } from '../../api/budget.ts';
import type { InputOf } from '../../api/commands.ts';
import type { Sensitivity } from '../../api/sensitivity.ts';
import type { Kept, Validation } from '../../api/validate.ts';
import { useTask } from '../bench/task.ts';

type Settings<Name extends 'validate.run' | 'sensitivity.run'> = Omit<InputOf<Name>, 'scenario'>;

/** Settings, results and work in progress outlast a visit to another screen. */
export const useValidation = defineStore('validation', () => ({
  settings: reactive<Settings<'validate.run'>>({ radio: 'virtual' }),
  task: useTask(),
  result: shallowRef<Kept<Validation>>(),
}));

export const useSensitivity = defineStore('sensitivity', () => ({
  settings: reactive<Settings<'sensitivity.run'>>({ radio: 'virtual', against: 'level' }),
  task: useTask(),
  result: shallowRef<Kept<Sensitivity>>(),
}));

export const useBudget = defineStore('budget', () => ({
  settings: reactive<Partial<BudgetInput>>({ coefficientBits: 32 }),
  task: useTask(),
  result: shallowRef<Budget>(),
}));
