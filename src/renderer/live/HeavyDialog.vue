<script setup lang="ts">
import { type Forecast, loadText, shareText } from '../../api/forecast.ts';
import ModalDialog from '../components/ModalDialog.vue';
import type { HeavyChoice } from './live-store.ts';

const { forecast } = defineProps<{ forecast: Forecast }>();
const emit = defineEmits<{ choose: [HeavyChoice] }>();
</script>

<template>
  <ModalDialog
    title="Too heavy for this machine"
    :width="500"
    @close="emit('choose', null)"
    @submit="emit('choose', { strongestPaths: forecast.strongest?.paths })"
  >
    <p>The run would fall behind real time: {{ loadText(forecast) }}.</p>
    <p class="note warning">
      A real radio plays a late region with the channel of the one before. The virtual radio waits, so its
      results stay right.
    </p>
    <p v-if="forecast.strongest">
      The {{ forecast.strongest.paths }} strongest paths of each link would fit. That loses up to
      {{ shareText(forecast.strongest.lostPowerShare) }} of the power.
    </p>
    <p v-else>Thin out the scatterers or the vehicles, or use fewer links.</p>
    <template #actions>
      <button type="button" @click="emit('choose', null)">Cancel</button>
      <button type="button" @click="emit('choose', {})">Run all paths</button>
      <button v-if="forecast.strongest" class="primary" autofocus>Keep the strongest</button>
    </template>
  </ModalDialog>
</template>
