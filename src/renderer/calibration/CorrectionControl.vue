<script setup lang="ts">
import { MAX_CORRECTION } from '../../api/calibration.ts';
import NumberField from '../components/NumberField.vue';

const props = defineProps<{
  side: string;
  label: string;
  value: number;
  /** The value in an engineer's units. */
  meaning: string;
  step: number;
  disabled: boolean;
}>();
const emit = defineEmits<{ set: [value: number, continued: boolean] }>();

const STEPS: Partial<Record<string, number>> = {
  ...{ ArrowUp: 1, ArrowRight: 1, PageUp: 10 },
  ...{ ArrowDown: -1, ArrowLeft: -1, PageDown: -10 },
};
let dragging = false;

function set(value: number, continued = false): void {
  emit('set', Number(Math.max(-1, Math.min(1, value)).toFixed(6)), continued);
}

function onKey(event: KeyboardEvent): void {
  const { key, shiftKey, ctrlKey, metaKey, altKey, repeat } = event;
  const isSlider = (event.target as HTMLInputElement).type === 'range';
  // The slider's own Home and End would jump to the worst setting that there is.
  if (isSlider && (key === 'Home' || key === 'End')) event.preventDefault();
  if (isSlider && key === 'Home') set(0);
  const steps = STEPS[key];
  if (!steps || ctrlKey || metaKey || altKey || (!isSlider && /Left|Right/.test(key))) return;
  event.preventDefault();
  set(props.value + (steps * props.step) / (shiftKey ? 10 : 1), repeat);
}

function onSlide(event: Event): void {
  set((event.target as HTMLInputElement).valueAsNumber, dragging);
  dragging = true;
}
</script>

<template>
  <div class="control" @keydown="onKey">
    <span class="muted" aria-hidden="true">{{ label }}</span>
    <input
      type="range"
      step="any"
      :min="-MAX_CORRECTION"
      :max="MAX_CORRECTION"
      :value
      :disabled
      :aria-label="`${side} ${label}`"
      :aria-valuetext="`${value}, ${meaning}`"
      @input="onSlide"
      @change="dragging = false"
    />
    <NumberField
      :label="`${side} ${label}, typed`"
      :model-value="Number(value.toFixed(6))"
      :fallback="0"
      :disabled
      :error="Math.abs(value) > MAX_CORRECTION ? 'Too large' : null"
      @update:model-value="set($event ?? 0)"
    />
    <span class="muted meaning">{{ meaning }}</span>
  </div>
</template>

<style scoped>
.control {
  display: grid;
  grid-template-columns: 4.2em minmax(0, 1fr) 7.2em 4.8em;
  align-items: center;
  gap: 8px;
}

.control :deep(label) {
  position: absolute;
  width: 1px;
  clip-path: inset(50%);
}

.control :deep(.field input) {
  min-height: 26px;
  padding-block: 1px;
  text-align: right;
}

.meaning {
  text-align: right;
  white-space: nowrap;
}
</style>
