<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { Point } from '../../../api/scenario-ref.ts';
import { disc, type MapColors } from '../../map/draw-scenery.ts';
import MapView from '../../map/MapView.vue';
import { pointsOfInterest, toScreen, type Viewport } from '../../map/viewport.ts';
import { useEditor } from '../editor/editor-store.ts';
import { handleMapKey } from './keys.ts';
import MapTools from './MapTools.vue';
import { drawCrosshair, drawEnd, drawHandles, drawLine, drawVehicle, drawWay, splitPoints } from './marks.ts';
import { usePointer } from './pointer.ts';
import { useScene } from './scene-store.ts';
import { isClosed, isSingle, pointsOf } from './shapes.ts';

const [editor, store, frame] = [useEditor(), useScene(), useTemplateRef('frame')];
let view: Viewport = { x: 0, y: 0, scale: 1, width: 0, height: 0 };
const { at, ghost, canGrip, press, move, release, cancel, pick } = usePointer(() => view);
const usesKeys = ref(false);
/** Taken once, so that the map does not shift under an edit. */
const focus = [...pointsOfInterest(store.scene), ...store.ends.map(({ position }) => position)];

const hint = computed(() => {
  const { tool, selected } = store;
  const act = usesKeys.value ? 'Press Enter' : 'Click';
  if (tool === 'tx' || tool === 'rx')
    return `${act} on a route to mount the antenna on that vehicle, or elsewhere to fix it there.`;
  if (tool !== 'select' && isSingle(tool)) return `${act} to place one. Esc ends.`;
  if (tool !== 'select')
    return `${act} for each point, and twice for the last. Backspace takes one back; Esc cancels.`;
  if (!selected) return `${act} to select. Drag or arrows pan; Page Up and Down go through the objects.`;
  if (isSingle(selected.kind)) return 'Drag or arrows move it (Shift: 0.1 m). Del deletes; Esc deselects.';
  return 'Drag it, a corner or a dot. Arrows move; comma and period choose a point; I adds one; Del deletes.';
});

function drawSelection(context: CanvasRenderingContext2D, colors: MapColors): void {
  if (!store.selected) return;
  const { kind, item, point } = store.selected;
  const points = pointsOf(kind, ghost.value ?? item);
  if (isSingle(kind)) {
    context.fillStyle = `${colors.ray}70`;
    return disc(context, view, points[0], 11);
  }
  drawLine(context, view, points, colors.ray, isClosed(kind));
  context.fillStyle = colors.ray;
  for (const split of splitPoints(points, isClosed(kind), view.scale))
    if (split) disc(context, view, split, 3);
  drawHandles(context, view, colors, points, point);
}

function overlay(context: CanvasRenderingContext2D, shown: Viewport, colors: MapColors): void {
  view = shown;
  for (const { end, carrier } of store.ends) if (carrier) drawWay(context, view, carrier, colors[end]);
  for (const vehicle of store.scene.vehicles)
    drawVehicle(context, view, vehicle, store.startS, colors.vehicle);
  drawSelection(context, colors);
  for (const { end, position } of store.ends) drawEnd(context, view, colors, end, position);
  const { sketch, sketchedList } = store;
  if (sketchedList && sketch.length > 0) {
    const next: Point | null = usesKeys.value ? [view.x, view.y] : at.value;
    drawLine(context, view, next ? [...sketch, next] : sketch, colors.ray, isClosed(sketchedList));
    drawHandles(context, view, colors, sketch);
  }
  if (usesKeys.value) drawCrosshair(context, view, colors.text);
}

function onKey(event: KeyboardEvent): void {
  if (!(event.target instanceof HTMLCanvasElement)) return;
  if (/^(Arrow|Enter)/.test(event.key)) usesKeys.value = !store.selected || store.tool !== 'select';
  if (ghost.value) cancel();
  else if (!handleMapKey(event, view)) return;
  event.preventDefault();
  event.stopPropagation();
}

function focusMap(): void {
  frame.value?.querySelector<HTMLElement>('canvas[tabindex]')?.focus();
}

// What is chosen from a list or by key is brought into view.
watch(
  () => editor.selection,
  () => {
    if (!store.selected) return;
    const { points, point } = store.selected;
    const wanted = point === undefined ? points : [points[point]];
    const isInView = (one: Point): boolean => {
      const [left, top] = toScreen(view, one);
      return left > 0 && top > 0 && left < view.width && top < view.height;
    };
    if (!at.value && !wanted.some(isInView))
      store.camera = { x: wanted[0][0], y: wanted[0][1], scale: view.scale };
  },
);
</script>

<template>
  <section class="card pane" aria-label="Map">
    <MapTools @chosen="focusMap" />
    <div
      ref="frame"
      class="grow frame"
      :class="{ drawing: store.tool !== 'select', gripping: canGrip }"
      @pointerdown.capture="press"
      @pointermove="((usesKeys = false), move($event))"
      @pointerup="release"
      @pointercancel="cancel"
      @pointerleave="at = null"
      @keydown.capture="((at = null), onKey($event))"
      @focusout="usesKeys = false"
    >
      <MapView
        v-model:camera="store.camera"
        class="grow"
        label="Map of the scene"
        :scene="store.scene"
        :focus
        :overlay
        @pick="pick"
      />
    </div>
    <div class="row status">
      <span class="muted grow truncate" :title="hint" aria-live="polite">{{ hint }}</span>
      <button
        v-if="store.sketch.length > 0"
        class="quiet"
        :disabled="!store.canFinish"
        @click="store.finishSketch"
      >
        Finish
      </button>
      <span v-if="at" class="place">{{ at[0].toFixed(1) }}, {{ at[1].toFixed(1) }} m</span>
    </div>
  </section>
</template>

<style scoped>
.pane,
.frame {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.drawing :deep(canvas) {
  cursor: crosshair;
}

.gripping :deep(canvas) {
  cursor: move;
}

.status {
  height: 28px;
  padding-inline: var(--gap);
  border-top: 1px solid var(--border);
  font-size: 0.92em;
}

.place {
  white-space: nowrap;
}
</style>
