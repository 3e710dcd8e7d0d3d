<script setup lang="ts">
// Emits `scrub` as it is dragged, and `seek` when it is let go.
import { ref } from 'vue';
import { amount } from '../../api/record-plots.ts';

defineProps<{ label: string; timeS: number; fromS: number; toS: number; disabled?: boolean }>();
const emit = defineEmits<{ scrub: [timeS: number]; seek: [timeS: number] }>();
const heldS = ref<number | null>(null);

const valueOf = (event: Event): number => (event.target as HTMLInputElement).valueAsNumber;

function letGo(event: Event): void {
  emit('seek', valueOf(event));
  heldS.value = null;
}
</script>

<template>
  <input
    class="grow"
    type="range"
    step="0.1"
    :disabled
    :min="fromS"
    :max="toS"
    :value="heldS ?? timeS"
    :aria-label="label"
    :aria-valuetext="`${timeS.toFixed(1)} seconds`"
    @input="emit('scrub', (heldS = valueOf($event)))"
    @change="letGo"
  />
  <span class="time"
    ><b>{{ amount(Math.min(heldS ?? timeS, toS), 1) }}</b
    ><span class="muted"> / {{ amount(toS, 1, 's') }}</span></span
  >
</template>

<style scoped>
.time {
  min-width: 92px;
  text-align: right;
  white-space: nowrap;
}
</style>
