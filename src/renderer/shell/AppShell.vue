<script setup lang="ts">
import { Keyboard, Moon, Sun, X } from '@lucide/vue';
import { computed, ref, watchEffect } from 'vue';
import { link } from '../bench/call.ts';
import HeavyDialog from '../live/HeavyDialog.vue';
import { useLive } from '../live/live-store.ts';
import LiveBadge from '../live/LiveBadge.vue';
import logo from '../logo.svg';
import ScenarioGateway from '../scenarios/ScenarioGateway.vue';
import { SCREENS } from '../screens.ts';
import { useApp } from './app-store.ts';
import { dismiss, notices } from './notices.ts';
import { go, hrefOf, route } from './route.ts';
import ShortcutsDialog from './ShortcutsDialog.vue';
import { useShortcuts } from './shortcuts.ts';

const app = useApp();
const live = useLive();
const screen = computed(() => SCREENS.find(({ id }) => id === route.value.screen) ?? SCREENS[0]);
const otherTheme = computed(() => (app.theme === 'dark' ? 'light' : 'dark'));
const showsShortcuts = ref(false);

watchEffect(() => (document.title = `${screen.value.title} – Fadebench`));
useShortcuts([
  ...SCREENS.slice(0, 9).map(({ id, title }, i) => ({
    keys: `Alt+${i + 1}`,
    what: title,
    action: () => go(id),
  })),
  { keys: '?', what: 'This list', action: () => (showsShortcuts.value = true), menu: 'shortcuts' },
]);
</script>

<template>
  <div class="shell">
    <nav aria-label="Screens">
      <img :src="logo" alt="Fadebench" width="30" height="30" />
      <a
        v-for="{ id, title, icon } in SCREENS"
        :key="id"
        :href="hrefOf(id)"
        :aria-current="id === screen.id ? 'page' : undefined"
      >
        <component :is="icon" />{{ title }}
      </a>
    </nav>
    <header class="row">
      <h1>{{ screen.title }}</h1>
      <div id="screen-title" class="row grow" />
      <span v-if="link === 'offline'" class="badge error" role="alert">
        No connection to the bench. If it was restarted, open its new address.
      </span>
      <LiveBadge v-else />
      <button
        class="quiet"
        :aria-label="`Use the ${otherTheme} theme`"
        :title="`Use the ${otherTheme} theme`"
        @click="app.prefer({ theme: otherTheme })"
      >
        <component :is="app.theme === 'dark' ? Sun : Moon" />
      </button>
      <button
        class="quiet"
        aria-label="Keyboard shortcuts"
        title="Keyboard shortcuts (?)"
        @click="showsShortcuts = true"
      >
        <Keyboard />
      </button>
    </header>
    <main>
      <component :is="screen.component" />
    </main>
    <section class="notices stack" aria-label="Notices" aria-live="polite">
      <div v-for="{ id, text, tone } in notices" :key="id" class="note row" :class="tone">
        <span class="grow">{{ text }}</span>
        <button class="quiet" aria-label="Dismiss" @click="dismiss(id)"><X /></button>
      </div>
    </section>
    <ShortcutsDialog v-if="showsShortcuts" @close="showsShortcuts = false" />
    <HeavyDialog v-if="live.heavy" :forecast="live.heavy.forecast" @choose="live.heavy?.choose($event)" />
    <ScenarioGateway />
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: 42px minmax(0, 1fr) / 80px minmax(0, 1fr);
  height: 100%;
  min-width: 1000px;
  min-height: 600px;
}

nav {
  grid-row: span 2;
  display: flex;
  flex-direction: column;
  gap: 2px;
  padding: 6px 4px;
  overflow-y: auto;
  border-right: 1px solid var(--border);
  background: var(--surface);
}

nav img {
  margin: 0 auto 12px;
}

nav a {
  display: grid;
  justify-items: center;
  gap: 3px;
  padding: 9px 0 7px;
  border-radius: var(--radius);
  color: var(--muted);
  font-size: 11.5px;
  text-decoration: none;
}

nav a:hover {
  background: var(--raised);
}

nav a[aria-current] {
  background: var(--accent-soft);
  color: var(--accent);
}

nav a svg {
  width: 20px;
  height: 20px;
}

header {
  padding: 0 var(--gap) 0 14px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}

h1 {
  margin-right: 6px;
  font-size: 15px;
}

main {
  overflow: auto;
}

.notices {
  position: fixed;
  right: 20px;
  bottom: 20px;
  z-index: 10;
  width: 440px;
}

.notices > * {
  box-shadow: var(--shadow);
}
</style>
