<script setup lang="ts">
import { FileText, Image, Pencil, RotateCcw, Sheet, SquareDashed, ZoomOut } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { type Against, distinctNames } from '../../api/record-plots.ts';
import type { RecordDetails } from '../../api/records.ts';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import { useTask } from '../bench/task.ts';
import AgainstSelect from '../charts/AgainstSelect.vue';
import type { Range } from '../charts/RangeSurface.vue';
import ReceptionCharts from '../charts/ReceptionCharts.vue';
import { savePng } from '../charts/save-png.ts';
import PanelCard from '../components/PanelCard.vue';
import TaskStatus from '../components/TaskStatus.vue';
import { go } from '../shell/route.ts';
import LabelDialog from './LabelDialog.vue';
import { localTime } from './local-time.ts';
import StatisticsPanel from './StatisticsPanel.vue';

const props = defineProps<{ records: RecordDetails[] }>();
const emit = defineEmits<{ changed: [] }>();

const against = ref<Against>('time');
const zoom = ref<Range | null>(null);
const selection = ref<Range | null>(null);
const selecting = ref(false);
const labelling = ref(false);
const exporting = useTask();
const charts = useTemplateRef('charts');

const only = computed(() => (props.records.length === 1 ? props.records[0] : null));
const title = computed(() => only.value?.name ?? `${props.records.length} runs`);
const simulated = computed(() => props.records.some((record) => record.simulated));
const range = computed(() => ({ fromS: selection.value?.[0], toS: selection.value?.[1] }));
const domain = computed<Range>(() => [
  Math.min(...props.records.map(({ startS }) => startS)),
  Math.max(...props.records.map(({ startS, endS }) => Math.max(endS, startS + 0.1))),
]);
const links = computed(() => {
  const names = distinctNames(props.records);
  return props.records.flatMap((record, i) =>
    record.links.map(({ id }, link, all) => ({
      run: record.id,
      link,
      name: all.length > 1 ? `${names[i]}: ${id}` : names[i],
    })),
  );
});
const facts = computed(() => {
  if (!only.value) return '';
  const { startedAt, operator, scenario, seed, notes } = only.value;
  return [localTime(startedAt), operator, `${scenario}, seed ${seed}`, notes].filter(Boolean).join(' · ');
});

async function exportCsv(run: string): Promise<void> {
  deliver(await exporting.run((options) => call('records.exportCsv', { run, ...range.value }, options)));
}

async function exportReport(): Promise<void> {
  const runs = props.records.map(({ id }) => id);
  deliver(await exporting.run((options) => call('records.exportReport', { runs, ...range.value }, options)));
}

function exportPng(): void {
  savePng(
    charts.value?.$el as Element,
    `${simulated.value ? 'Simulated: ' : ''}${title.value}`,
    `${props.records[0].id}.png`,
  );
}
</script>

<template>
  <div class="row">
    <div class="grow">
      <div class="row">
        <h2 class="truncate" :title>{{ title }}</h2>
        <span v-if="simulated" class="badge warning">Simulated</span>
        <button
          v-if="only"
          class="quiet"
          aria-label="Edit name and notes"
          title="Edit name and notes"
          @click="labelling = true"
        >
          <Pencil />
        </button>
      </div>
      <p class="muted truncate" :title="facts">{{ facts || 'Overlaid on their scenarios’ clocks' }}</p>
    </div>
    <template v-if="only">
      <button @click="go('live', only.id)"><RotateCcw />Replay</button>
      <button title="The selection's frames, or all" @click="exportCsv(only.id)"><Sheet />CSV</button>
    </template>
    <button title="The charts as they are shown" @click="exportPng"><Image />PNG</button>
    <button title="One HTML file, of the selection or of all" @click="exportReport">
      <FileText />Report
    </button>
  </div>
  <TaskStatus :task="exporting" label="Exporting" />
  <template v-for="{ id, name, error, warnings } in records" :key="id">
    <p v-if="error" class="note error">{{ name }} failed: {{ error }}</p>
    <p v-for="warning in warnings" :key="warning" class="note warning">{{ warning }}</p>
  </template>
  <PanelCard class="grow" title="RSSI and PER">
    <template #tools>
      <button v-if="zoom" class="quiet" @click="zoom = null"><ZoomOut />Reset zoom</button>
      <button
        class="quiet"
        :aria-pressed="selecting"
        :disabled="against !== 'time'"
        title="A drag selects instead of panning, as with Shift"
        @click="selecting = !selecting"
      >
        <SquareDashed />Select
      </button>
      <AgainstSelect v-model="against" />
    </template>
    <ReceptionCharts
      ref="charts"
      v-model:zoom="zoom"
      v-model:selection="selection"
      :links
      :against
      :domain
      :selects="selecting ? 'always' : 'shift'"
    />
  </PanelCard>
  <StatisticsPanel v-model="selection" :links :domain />
  <LabelDialog v-if="labelling && only" :record="only" @close="labelling = false" @saved="emit('changed')" />
</template>

<style scoped>
h2 {
  font-size: 1.25em;
}
</style>
