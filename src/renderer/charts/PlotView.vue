<script setup lang="ts">
import { CustomChart, LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TooltipComponent } from 'echarts/components';
import { type EChartsType, init, setPlatformAPI, use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { onBeforeUnmount, useTemplateRef, watchPostEffect } from 'vue';
import { PLOT_THEMES, plotOption } from '../../api/plot-option.ts';
import type { Plot } from '../../api/plot.ts';
import { useSize } from '../components/size.ts';
import { useApp } from '../shell/app-store.ts';
import { measureText } from './measure-text.ts';

use([LineChart, CustomChart, GridComponent, LegendComponent, TooltipComponent, CanvasRenderer]);
setPlatformAPI({ measureText });

/** Of two plots above each other, the upper needs no x title and the lower no legend. */
const props = defineProps<{ plot: Plot; without?: 'legend' | 'x-title' }>();
const app = useApp();
const surface = useTemplateRef('surface');
const size = useSize(useTemplateRef('frame'));
let chart: EChartsType | undefined;
let lastShape = '';

watchPostEffect(() => {
  if (size.width === 0 || size.height === 0 || !surface.value) return;
  chart ??= init(surface.value, null, size);
  if (chart.getWidth() !== size.width || chart.getHeight() !== size.height) chart.resize(size);
  // Merging keeps the tooltip and the legend's choices while the data moves.
  const { title, curves } = props.plot;
  const shape = JSON.stringify([title, curves.map(({ name, low }) => [name, Boolean(low)])]);
  chart.setOption(plotOption(props.plot, PLOT_THEMES[app.theme], size.width, props.without), {
    notMerge: shape !== lastShape,
  });
  lastShape = shape;
});
onBeforeUnmount(() => chart?.dispose());
</script>

<template>
  <div
    ref="frame"
    class="plot"
    role="img"
    :aria-label="plot.title"
    :data-points="plot.curves[0]?.x.length ?? 0"
  >
    <div ref="surface" class="surface" />
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
}

.surface {
  position: absolute !important;
  inset: 0;
}
</style>
