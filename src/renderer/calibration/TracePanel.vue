<script setup lang="ts">
import { computed } from 'vue';
import { type CalibrationView, linesOf } from '../../api/calibration.ts';
import type { Plot } from '../../api/plot.ts';
import PlotView from '../charts/PlotView.vue';
import PanelCard from '../components/PanelCard.vue';
import { LINE_STYLES } from './lines.ts';

const props = defineProps<{ view: CalibrationView }>();

const plot = computed((): Plot => {
  const { trace, plan } = props.view;
  return {
    title: 'Each line against the adjustments',
    x: { label: 'Adjustment', min: 0, max: 10 * Math.ceil(Math.max(trace.length, 1) / 10) },
    y: { label: 'Level', unit: 'dBc', min: -120, max: 0 },
    curves: linesOf(plan.linesHz).map(([line]) => ({
      ...LINE_STYLES[line],
      style: 'line-points',
      x: trace.map((_, i) => i),
      y: trace.map((step) => step[line] ?? null),
    })),
  };
});
</script>

<template>
  <PanelCard title="Adjustments"><PlotView class="grow" :plot /></PanelCard>
</template>
