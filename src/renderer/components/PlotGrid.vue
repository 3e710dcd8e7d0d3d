<script setup lang="ts">
import type { Plot } from '../../api/plot.ts';
import PlotView from '../charts/PlotView.vue';
import PanelCard from './PanelCard.vue';

defineProps<{ plots: Plot[] }>();
</script>

<template>
  <div class="plots">
    <PanelCard v-for="plot in plots" :key="plot.title" :title="plot.title"
      ><PlotView class="grow" :plot
    /></PanelCard>
  </div>
</template>

<style scoped>
.plots {
  display: grid;
  grid-auto-rows: max(280px, 38vh);
  grid-template-columns: repeat(auto-fit, minmax(40%, 1fr));
  gap: var(--gap);
}
</style>
