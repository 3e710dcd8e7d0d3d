<script setup lang="ts">
// Pans, zooms and selects along the x axis of the plots in its slot.
import { computed, useTemplateRef } from 'vue';
import { PLOT_MARGINS } from '../../api/plot-option.ts';
import { useSize } from '../components/size.ts';

export type Range = [from: number, to: number];

const props = defineProps<{
  label: string;
  /** All that there is, and what is in view. */
  domain: Range;
  shown: Range;
  selection?: Range | null;
  cursor?: number;
  /** Whether a drag selects always, or only with Shift. */
  selects?: 'always' | 'shift';
}>();
const emit = defineEmits<{ show: [range: Range | null]; select: [range: Range | null] }>();

const LEAST_SPAN = 0.02;
const CLICK_PIXELS = 3;

const frame = useTemplateRef('frame');
const size = useSize(frame);
const innerWidth = computed(() => size.width - PLOT_MARGINS.left - PLOT_MARGINS.right);
const span = computed(() => props.shown[1] - props.shown[0]);
let drag: { clientX: number; shown: Range; selectsFrom?: number } | undefined;

const shareOf = (value: number): number => Math.min(1, Math.max(0, (value - props.shown[0]) / span.value));
const boxOf = ([from, to]: Range): Record<string, string> => ({
  left: `${PLOT_MARGINS.left + shareOf(from) * innerWidth.value}px`,
  width: `${(shareOf(to) - shareOf(from)) * innerWidth.value}px`,
});

function valueAt(clientX: number): number {
  const left = (frame.value?.getBoundingClientRect().left ?? 0) + PLOT_MARGINS.left;
  return props.shown[0] + Math.min(1, Math.max(0, (clientX - left) / innerWidth.value)) * span.value;
}

function show(from: number, width: number): void {
  const [low, high] = props.domain;
  const start = Math.max(low, Math.min(high - width, from));
  emit('show', width >= high - low ? null : [start, start + width]);
}

function zoom(factor: number, about = props.shown[0] + span.value / 2): void {
  const width = Math.max(LEAST_SPAN, span.value / factor);
  show(about - shareOf(about) * width, width);
}

function press({ clientX, shiftKey, button }: PointerEvent): void {
  if (button !== 0) return;
  const selects = props.selects === 'always' || (props.selects === 'shift' && shiftKey);
  drag = { clientX, shown: props.shown, selectsFrom: selects ? valueAt(clientX) : undefined };
  if (selects) emit('select', null);
}

function move({ clientX, pointerId, buttons }: PointerEvent): void {
  if (buttons === 0) drag = undefined;
  if (!drag || Math.abs(clientX - drag.clientX) < CLICK_PIXELS) return;
  frame.value?.setPointerCapture(pointerId);
  const { shown, selectsFrom } = drag;
  const width = shown[1] - shown[0];
  if (selectsFrom === undefined)
    return show(shown[0] - ((clientX - drag.clientX) / innerWidth.value) * width, width);
  const ends = [selectsFrom, valueAt(clientX)].map((value) => Math.round(value * 1000) / 1000);
  emit('select', [Math.min(...ends), Math.max(...ends)]);
}

function onKey(event: KeyboardEvent): void {
  const { key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (key === 'ArrowLeft' || key === 'ArrowRight') {
    show(props.shown[0] + (key === 'ArrowLeft' ? -0.1 : 0.1) * span.value, span.value);
  } else if (['+', '=', '-'].includes(key)) zoom(key === '-' ? 1 / 1.5 : 1.5);
  else if (key === '0') emit('show', null);
  else return;
  event.preventDefault();
}
</script>

<template>
  <div
    ref="frame"
    class="range"
    role="group"
    tabindex="0"
    :aria-label="label"
    @pointerdown="press"
    @pointermove="move"
    @pointerup="drag = undefined"
    @dblclick="emit('show', null)"
    @wheel.prevent="zoom(Math.exp(-$event.deltaY / 400), valueAt($event.clientX))"
    @keydown="onKey"
  >
    <slot />
    <div v-if="selection" class="mark selection" :style="boxOf(selection)" />
    <div
      v-if="cursor !== undefined && cursor > shown[0] && cursor < shown[1]"
      class="mark cursor"
      :style="boxOf([cursor, cursor])"
    />
  </div>
</template>

<style scoped>
.range {
  position: relative;
  display: flex;
  flex-direction: column;
  outline-offset: -2px;
  user-select: none;
  touch-action: none;
}

.mark {
  position: absolute;
  inset-block: 28px 40px;
  pointer-events: none;
}

.selection {
  border-inline: 1px solid var(--accent);
  background: color-mix(in srgb, var(--accent) 14%, transparent);
}

.cursor {
  border-left: 1px solid var(--muted);
}
</style>
