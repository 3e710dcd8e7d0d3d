<script setup lang="ts">
import { LocateFixed } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Point, Scene } from '../../api/scenario-ref.ts';
import PanelCard from '../components/PanelCard.vue';
import { drawSnapshot } from '../live/draw-snapshot.ts';
import type { MapColors } from '../map/draw-scenery.ts';
import MapView from '../map/MapView.vue';
import type { Camera, Viewport } from '../map/viewport.ts';
import { carrierOf, type End, type FedVehicle } from './ends.ts';

const props = defineProps<{ scene: Scene; vehicles: FedVehicle[]; ends: End[] }>();

/** The view's edges move in steps of this size, so that the map does not swim. */
const STEP_M = 50;
const camera = ref<Camera | null>(null);

const antennas = computed(() =>
  props.ends.slice(0, 2).flatMap(({ to }): Point[] => {
    const carrier = carrierOf(props.vehicles, to);
    return typeof to !== 'string' ? [to] : carrier ? [[carrier.x, carrier.y]] : [];
  }),
);
const box = computed(() => {
  if (props.vehicles.length === 0) return '';
  const points = antennas.value.length === 2 ? antennas.value : props.vehicles.map(({ x, y }) => [x, y]);
  const corner = (pick: typeof Math.min, snap: typeof Math.floor): number[] =>
    [0, 1].map((axis) => STEP_M * snap(pick(...points.map((point) => point[axis])) / STEP_M));
  return JSON.stringify([corner(Math.min, Math.floor), corner(Math.max, Math.ceil)]);
});
const focus = computed(() => (box.value ? (JSON.parse(box.value) as Point[]) : undefined));

function overlay(context: CanvasRenderingContext2D, view: Viewport, colors: MapColors): void {
  const [tx, rx] = antennas.value;
  const bare = {
    timeS: 0,
    bypass: false,
    sight: null,
    distanceM: null,
    activePaths: 0,
    scatterers: [],
    rays: [],
  };
  drawSnapshot(context, view, { ...bare, vehicles: props.vehicles, ends: rx ? { tx, rx } : null }, colors);
}
</script>

<template>
  <PanelCard title="Map">
    <template #tools>
      <button v-if="camera" class="quiet" @click="camera = null"><LocateFixed />Follow</button>
    </template>
    <MapView
      v-model:camera="camera"
      class="grow"
      label="The feed's vehicles in the scene"
      :scene
      :focus
      :overlay
    />
  </PanelCard>
</template>
