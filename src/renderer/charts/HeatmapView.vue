<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import type { Heatmap } from '../../api/heatmap.ts';
import { PLOT_THEMES } from '../../api/plot-option.ts';
import { freshContext, useSize } from '../components/size.ts';
import { useApp } from '../shell/app-store.ts';
import { drawHeatmap } from './draw-heatmap.ts';

const props = defineProps<{ map: Heatmap }>();
const app = useApp();
const canvas = useTemplateRef('canvas');
const size = useSize(useTemplateRef('frame'));

watchPostEffect(() => {
  const context = freshContext(canvas.value, size);
  if (context) drawHeatmap(context, size, props.map, PLOT_THEMES[app.theme]);
});
</script>

<template>
  <div ref="frame" class="heatmap">
    <canvas
      ref="canvas"
      role="img"
      :aria-label="map.title"
      :data-columns="map.columns.filter(Boolean).length"
    />
  </div>
</template>

<style scoped>
.heatmap {
  position: relative;
}

canvas {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
}
</style>
