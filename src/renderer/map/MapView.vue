<script setup lang="ts">
// A scene from above. `overlay` draws what moves; the slot lies on top and is given the viewport.
import { Maximize, Minus, Plus } from '@lucide/vue';
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import type { Point, Scene } from '../../api/scenario-ref.ts';
import { roundStep } from '../../api/ticks.ts';
import { freshContext, useSize } from '../components/size.ts';
import { useApp } from '../shell/app-store.ts';
import { drawScenery, MAP_COLORS, type MapColors } from './draw-scenery.ts';
import { type Camera, fitted, pointsOfInterest, toScene, type Viewport, zoomed } from './viewport.ts';

const props = defineProps<{
  scene: Scene;
  label: string;
  /** What must be in view until the user moves the map. */
  focus?: Point[];
  overlay?: (context: CanvasRenderingContext2D, view: Viewport, colors: MapColors) => void;
  /** A picture, without controls. */
  still?: boolean;
}>();
/** Null until the user moves the map. */
const camera = defineModel<Camera | null>('camera', { default: null });
const emit = defineEmits<{ pick: [point: Point] }>();

const app = useApp();
const [ground, moving] = [useTemplateRef('ground'), useTemplateRef('moving')];
const size = useSize(useTemplateRef('frame'));
const fit = computed(() => fitted(props.focus ?? pointsOfInterest(props.scene), size));
const view = computed<Viewport>(() => ({ ...(camera.value ?? fit.value), ...size }));
const barM = computed(() => roundStep(100 / view.value.scale));

watchPostEffect(() => {
  const context = freshContext(ground.value, size);
  if (context) drawScenery(context, view.value, props.scene, MAP_COLORS[app.theme]);
});
watchPostEffect(() => {
  const context = freshContext(moving.value, size);
  if (context) props.overlay?.(context, view.value, MAP_COLORS[app.theme]);
});

const KEY_STEPS: Partial<Record<string, Point>> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};
const CLICK_PIXELS = 4;
let drag: { last: Point; travelled: number } | undefined;

function pan([right, down]: Point): void {
  const { x, y, scale } = view.value;
  camera.value = { x: x - right / scale, y: y + down / scale, scale };
}

function zoom(factor: number, pixel: Point = [size.width / 2, size.height / 2]): void {
  camera.value = zoomed(view.value, factor, pixel);
}

function press(event: PointerEvent): void {
  if (event.button > 1) return;
  moving.value?.setPointerCapture(event.pointerId);
  drag = { last: [event.offsetX, event.offsetY], travelled: 0 };
}

function move({ offsetX, offsetY }: PointerEvent): void {
  if (!drag) return;
  const step: Point = [offsetX - drag.last[0], offsetY - drag.last[1]];
  drag = { last: [offsetX, offsetY], travelled: drag.travelled + Math.hypot(...step) };
  if (drag.travelled > CLICK_PIXELS) pan(step);
}

function release(): void {
  if (drag && drag.travelled <= CLICK_PIXELS) emit('pick', toScene(view.value, drag.last));
  drag = undefined;
}

function onKey(event: KeyboardEvent): void {
  const step = KEY_STEPS[event.key];
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (step) pan(step);
  else if (['+', '=', '-'].includes(event.key)) zoom(event.key === '-' ? 1 / 1.5 : 1.5);
  else if (event.key === '0') camera.value = null;
  else if (event.key === 'Enter') emit('pick', [view.value.x, view.value.y]);
  else return;
  event.preventDefault();
}
</script>

<template>
  <div ref="frame" class="map">
    <canvas ref="ground" aria-hidden="true" />
    <canvas v-if="still" ref="moving" role="img" :aria-label="label" />
    <canvas
      v-else
      ref="moving"
      class="movable"
      role="img"
      tabindex="0"
      :aria-label="label"
      @pointerdown="press"
      @pointermove="move"
      @pointerup="release"
      @pointercancel="drag = undefined"
      @wheel.prevent="zoom(Math.exp(-$event.deltaY / 500), [$event.offsetX, $event.offsetY])"
      @keydown="onKey"
    />
    <slot :view />
    <template v-if="!still">
      <div class="zoom card">
        <button type="button" class="quiet" aria-label="Zoom in" title="Zoom in" @click="zoom(1.5)">
          <Plus />
        </button>
        <button type="button" class="quiet" aria-label="Zoom out" title="Zoom out" @click="zoom(1 / 1.5)">
          <Minus />
        </button>
        <button
          type="button"
          class="quiet"
          aria-label="Fit the map"
          title="Fit the map"
          @click="camera = null"
        >
          <Maximize />
        </button>
      </div>
      <div class="scale" :style="{ width: `${barM * view.scale}px` }">
        {{ barM >= 1000 ? `${barM / 1000} km` : `${barM} m` }}
      </div>
      <div v-if="scene.attribution" class="credit truncate" :title="scene.attribution">
        {{ scene.attribution }}
      </div>
    </template>
  </div>
</template>

<style scoped>
.map {
  position: relative;
  overflow: hidden;
}

canvas {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
}

.movable {
  outline-offset: -2px;
  cursor: grab;
  touch-action: none;
}

.zoom {
  position: absolute;
  top: 8px;
  right: 8px;
  display: grid;
}

.scale,
.credit {
  position: absolute;
  background: color-mix(in srgb, var(--surface) 85%, transparent);
  font-size: 11px;
}

.scale {
  bottom: 8px;
  left: 8px;
  border: solid var(--text);
  border-width: 0 1px 2px;
  text-align: center;
  white-space: nowrap;
  pointer-events: none;
}

.credit {
  right: 0;
  bottom: 0;
  max-width: 60%;
  padding: 0 4px;
  color: var(--muted);
}
</style>
