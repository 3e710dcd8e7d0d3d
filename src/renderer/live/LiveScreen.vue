<script setup lang="ts">
import { Activity } from '@lucide/vue';
import { computed } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import RadioStatus from '../devices/RadioStatus.vue';
import { route } from '../shell/route.ts';
import { useLive } from './live-store.ts';
import RunStage from './RunStage.vue';
import StartControls from './StartControls.vue';

const live = useLive();
/** `#/live/ID` replays a record. */
const replayed = computed(() => route.value.parts.at(0));
const run = computed(() => replayed.value ?? live.status?.run);
</script>

<template>
  <div class="screen">
    <RunStage v-if="run && live.status" :key="`${run} ${replayed}`" :run :replays="replayed !== undefined" />
    <EmptyState v-else-if="live.status" title="Nothing is running" :icon="Activity">
      Run a scenario to watch its map, RSSI, PER and spectra. Without hardware it uses the virtual radio and
      the software modems.
      <template #actions><StartControls /></template>
    </EmptyState>
    <RadioStatus v-if="!replayed" />
  </div>
</template>
