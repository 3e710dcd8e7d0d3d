<script setup lang="ts">
import { Download, FileText, Pencil, RotateCcw, SquareDashed, ZoomOut } from '@lucide/vue';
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
import ErrorNote from '../components/ErrorNote.vue';
import { localTime } from '../components/local-time.ts';
import PanelCard from '../components/PanelCard.vue';
import SimulatedBadge from '../components/SimulatedBadge.vue';
import TaskStatus from '../components/TaskStatus.vue';
import TitleBar from '../components/TitleBar.vue';
import WarningNotes from '../components/WarningNotes.vue';
import { go } from '../shell/route.ts';
import LabelDialog from './LabelDialog.vue';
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
  const { startedAt, scenario, seed } = only.value;
  return `${localTime(startedAt)} · ${scenario}, seed ${seed}`;
});
const remarks = computed(() => [only.value?.operator, only.value?.notes].filter(Boolean).join(' · '));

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
  <TitleBar :title :detail="facts || 'Overlaid on their scenarios’ clocks'">
    <template #badges>
      <SimulatedBadge v-if="simulated" />
      <button
        v-if="only"
        class="quiet"
        aria-label="Edit name and notes"
        title="Edit name and notes"
        @click="labelling = true"
      >
        <Pencil />
      </button>
    </template>
    <template v-if="only">
      <button @click="go('live', only.id)"><RotateCcw />Replay</button>
      <button title="The selection's frames, or all" @click="exportCsv(only.id)"><Download />CSV</button>
    </template>
    <button title="The charts as they are shown" @click="exportPng"><Download />PNG</button>
    <button title="One HTML file, of the selection or of all" @click="exportReport">
      <FileText />Report
    </button>
  </TitleBar>
  <p v-if="remarks" class="muted truncate" :title="remarks">{{ remarks }}</p>
  <TaskStatus :task="exporting" label="Exporting" />
  <template v-for="{ id, name, error, warnings, inputWarnings } in records" :key="id">
    <ErrorNote :text="error && `${name} failed: ${error}`" />
    <WarningNotes :warnings="[...inputWarnings, ...warnings]" />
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
