<script setup lang="ts">
import { Play } from '@lucide/vue';
import { ref } from 'vue';
import { useCurrentScenario } from '../scenarios/current-scenario.ts';
import ScenarioPicker from '../scenarios/ScenarioPicker.vue';
import { notifyError } from '../shell/notices.ts';
import { useShortcuts } from '../shell/shortcuts.ts';
import { useLive } from './live-store.ts';

const live = useLive();
const scenario = useCurrentScenario();
const starting = ref(false);

async function start(): Promise<void> {
  if (starting.value || live.active) return;
  starting.value = true;
  await live.start({ scenario: scenario.current.ref }).catch(notifyError);
  starting.value = false;
}

useShortcuts([{ keys: 'Shift+R', what: 'Run the chosen scenario', action: start, menu: 'play-pause' }]);
</script>

<template>
  <ScenarioPicker class="picker" />
  <button class="primary" :disabled="starting || live.active" title="Shift+R" @click="start">
    <Play />Run
  </button>
</template>

<style scoped>
.picker {
  display: flex;
  align-items: center;
  gap: 8px;
  max-width: 22em;
}
</style>
