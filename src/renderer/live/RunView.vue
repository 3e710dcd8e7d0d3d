<script setup lang="ts">
// A run at one moment. It cannot tell a live run from a replay, and has no way to change either.
import { Download, ZoomOut } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import type { Against } from '../../api/record-plots.ts';
import type { RecordDetails } from '../../api/records.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import AgainstSelect from '../charts/AgainstSelect.vue';
import HeatmapView from '../charts/HeatmapView.vue';
import type { Range } from '../charts/RangeSurface.vue';
import ReceptionCharts from '../charts/ReceptionCharts.vue';
import { savePng } from '../charts/save-png.ts';
import FigureStrip, { type StripFigure } from '../components/FigureStrip.vue';
import PanelCard from '../components/PanelCard.vue';
import EventList from './EventList.vue';
import { receptionFigures, recordedFigures } from './health-figures.ts';
import ScenePanel from './ScenePanel.vue';
import { useWaterfalls } from './waterfalls.ts';

const props = defineProps<{
  record: RecordDetails;
  link: number;
  /** Run time: of the view, and of the run's end so far. */
  atS: number;
  endS: number;
  /** Changes whenever there may be new events without time having passed. */
  revision: unknown;
  /** In place of the record's totals. */
  health?: StripFigure[];
}>();

const WINDOWS_S = [10, 60, 600];

const { id: run, startS } = props.record;
const { link } = props;
const against = ref<Against>('time');
const windowS = ref(props.record.durationS > 120 ? 60 : Infinity);
const zoom = ref<Range | null>(null);
const charts = useTemplateRef('charts');

const domain = computed<Range>(() => [startS, Math.max(startS + 0.1, props.endS)]);
const shown = computed<Range>(() => {
  if (windowS.value === Infinity) return domain.value;
  const toS = Math.max(props.atS, startS + windowS.value);
  return [toS - windowS.value, toS];
});
const snapshot = useQuery(
  () => ({ run, link, atS: props.atS }),
  (input) => call('records.snapshot', input),
);
const recent = useQuery(
  () => ({ run, link, fromS: props.atS - 1, toS: props.atS }),
  (input) => call('records.statistics', input),
);
const waterfalls = useWaterfalls(run, link, startS, () => props.atS);
const figures = computed(() => [
  ...receptionFigures(recent.data, snapshot.data),
  ...(props.health ?? recordedFigures(props.record.summary, snapshot.data)),
]);

function saveCharts(): void {
  const { name, simulated } = props.record;
  savePng(charts.value?.$el as Element, `${simulated ? 'Simulated: ' : ''}${name}`, `${run}.png`);
}
</script>

<template>
  <FigureStrip label="Health" :figures />
  <div class="panels grow">
    <ScenePanel class="scene" :run :snapshot="snapshot.data" :error="snapshot.error" />
    <PanelCard class="reception" title="RSSI and PER">
      <template #tools>
        <button v-if="zoom" class="quiet" @click="zoom = null"><ZoomOut />Reset zoom</button>
        <AgainstSelect v-model="against" />
        <select v-model="windowS" aria-label="Time shown" @change="zoom = null">
          <option :value="Infinity">Whole run</option>
          <option v-for="seconds in WINDOWS_S" :key="seconds" :value="seconds">Last {{ seconds }} s</option>
        </select>
        <button class="quiet" aria-label="Save as PNG" title="Save as PNG" @click="saveCharts">
          <Download />
        </button>
      </template>
      <ReceptionCharts
        ref="charts"
        v-model:zoom="zoom"
        :links="[{ run, link, name: record.name }]"
        :against
        :domain
        :window="shown"
        :until-s="atS"
      />
    </PanelCard>
    <EventList
      class="events"
      :run
      :revision="[revision, Math.floor(4 * atS)]"
      :start-s
      :until-s="atS"
      :names-links="record.links.length > 1"
    />
    <PanelCard v-for="map in waterfalls" :key="map.title" :title="map.title">
      <HeatmapView class="grow" :map />
    </PanelCard>
  </div>
</template>

<style scoped>
.panels {
  display: grid;
  grid-template: minmax(0, 2fr) minmax(190px, 1fr) / minmax(0, 1.15fr) repeat(2, minmax(0, 1fr));
  gap: var(--gap);
}

.reception {
  grid-column: span 2;
}
</style>
