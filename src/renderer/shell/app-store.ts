import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch, watchEffect } from 'vue';
import type { AppInfo, Preferences } from '../../api/app.ts';
import { call, link } from '../bench/call.ts';
import { notify, notifyError } from './notices.ts';

export const useApp = defineStore('app', () => {
  const info = shallowRef<AppInfo | null>(null);
  const preferences = ref<Preferences>({ theme: 'system', operator: '' });
  const darkQuery = matchMedia('(prefers-color-scheme: dark)');
  const systemIsDark = ref(darkQuery.matches);
  darkQuery.addEventListener('change', ({ matches }) => (systemIsDark.value = matches));

  const theme = computed(() => {
    const chosen = preferences.value.theme;
    return chosen === 'system' ? (systemIsDark.value ? 'dark' : 'light') : chosen;
  });
  watchEffect(() => (document.documentElement.dataset.theme = theme.value));

  async function load(): Promise<void> {
    const { theme, operator, warnings, ...rest } = await call('app.info', {});
    info.value = rest;
    preferences.value = { theme, operator };
    for (const warning of warnings) notify(warning, 'warning');
  }
  watch(link, (state) => state === 'online' && load().catch(notifyError), { immediate: true });

  function prefer(changes: Partial<Preferences>): void {
    Object.assign(preferences.value, changes);
    call('app.prefer', changes).catch(notifyError);
  }

  return { info, preferences, theme, prefer };
});
