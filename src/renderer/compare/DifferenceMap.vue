<script setup lang="ts">
import { computed } from 'vue';
import { DIFFERENCE_CLASSES, differenceColor } from '../../api/compare-figures.ts';
import type { ComparisonMap } from '../../api/compare.ts';
import type { Point } from '../../api/scenario-ref.ts';
import PanelCard from '../components/PanelCard.vue';
import MapView from '../map/MapView.vue';
import { toScreen, type Viewport } from '../map/viewport.ts';

const props = defineProps<{ map: ComparisonMap }>();
const focus = computed(() => [...props.map.lab.map(([x, y]): Point => [x, y]), props.map.peer]);

function draw(context: CanvasRenderingContext2D, view: Viewport): void {
  const ink = getComputedStyle(context.canvas).color;
  const dot = (point: Point, radius: number, color: string): void => {
    context.fillStyle = color;
    context.beginPath();
    context.arc(...toScreen(view, point), radius, 0, 2 * Math.PI);
    context.fill();
  };
  for (const [x, y, differenceDb] of props.map.lab) dot([x, y], 4, differenceColor(differenceDb));
  for (const point of props.map.field) dot(point, 0.7, ink);
  dot(props.map.peer, 6, ink);
}
</script>

<template>
  <PanelCard title="RSSI, lab less field">
    <MapView class="grow" :scene="map.scene" :focus :overlay="draw" label="Map of the difference in RSSI" />
    <div class="row legend padded">
      <span v-for="{ color, title } in DIFFERENCE_CLASSES" :key="title"
        ><i :style="{ background: color }" />{{ title }}</span
      >
      <span>· field drive</span>
      <span>● other end</span>
    </div>
  </PanelCard>
</template>

<style scoped>
.legend {
  flex-wrap: wrap;
  gap: 2px 12px;
  font-size: 0.88em;
}

i {
  display: inline-block;
  width: 9px;
  height: 9px;
  margin-right: 4px;
  border-radius: 50%;
}
</style>
