<script setup lang="ts">
import { FileText, GitCompareArrows, Spline } from '@lucide/vue';
import { computed, ref, watchEffect } from 'vue';
import { comparisonFigures, driveText } from '../../api/compare-figures.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import PlotView from '../charts/PlotView.vue';
import EmptyState from '../components/EmptyState.vue';
import ErrorNote from '../components/ErrorNote.vue';
import FigureStrip from '../components/FigureStrip.vue';
import PanelCard from '../components/PanelCard.vue';
import SimulatedBadge from '../components/SimulatedBadge.vue';
import TaskStatus from '../components/TaskStatus.vue';
import TitleBar from '../components/TitleBar.vue';
import WarningNotes from '../components/WarningNotes.vue';
import { useLive } from '../live/live-store.ts';
import { useCompare } from './compare-store.ts';
import DifferenceMap from './DifferenceMap.vue';
import DriveForm from './DriveForm.vue';
import FitPanel from './FitPanel.vue';

const store = useCompare();
const live = useLive();
const list = useQuery(
  () => String(live.active),
  () => call('records.list', {}),
);
const runs = computed(() => (list.data ?? []).filter(({ state }) => state !== 'unreadable'));
watchEffect(() => (store.form.run ||= runs.value[0]?.id ?? ''));

const wantsFit = ref(false);
const fit = computed(() => (wantsFit.value ? store.fit : null));
const shown = computed(() => fit.value ?? store.comparison);
const figures = computed(() =>
  (store.comparison ? comparisonFigures(store.comparison) : []).map(([name, value, hint]) => ({
    name,
    value,
    hint,
  })),
);

function toggleFit(): void {
  wantsFit.value = !fit.value;
  if (!store.fit) void store.fitModel();
}
</script>

<template>
  <div class="screen">
    <div class="columns grow">
      <DriveForm :runs />
      <div class="stack">
        <ErrorNote :text="list.error" />
        <TaskStatus :task="store.comparing" label="Comparing" />
        <template v-if="store.comparison && shown">
          <TitleBar title="Comparison" :detail="driveText(store.comparison.field)">
            <template #badges>
              <SimulatedBadge v-if="store.comparison.lab.simulated">Simulated lab run</SimulatedBadge>
            </template>
            <button :aria-pressed="fit !== null" @click="toggleFit"><Spline />Fit the model</button>
            <button title="One HTML file, with the fit if there is one" @click="store.exportReport">
              <FileText />Report
            </button>
          </TitleBar>
          <TaskStatus :task="store.working" label="Working" />
          <WarningNotes :warnings="shown.warnings" />
          <FigureStrip label="Lab less field" :figures />
          <div class="results grow">
            <PanelCard :title="fit ? 'On the part that the fit did not see' : shown.plots[0].title">
              <PlotView class="levels" :plot="shown.plots[0]" without="x-title" />
              <PlotView class="errors" :plot="shown.plots[1]" without="legend" />
            </PanelCard>
            <FitPanel v-if="fit" :fit @save="store.saveFit" />
            <DifferenceMap v-else :map="store.comparison.map" />
          </div>
        </template>
        <EmptyState
          v-else-if="!store.comparing.busy"
          title="Compare the lab with the field"
          :icon="GitCompareArrows"
        >
          Choose a run and the log of a drive along the same way. Each lab position is paired with the nearest
          one in the field. A track alone can be made into the scenario to run.
          <template v-if="store.form.run && store.form.log" #actions>
            <button @click="store.compare">Compare again</button>
          </template>
        </EmptyState>
      </div>
    </div>
  </div>
</template>

<style scoped>
.results {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 3fr) minmax(0, 2fr);
  gap: var(--gap);
}

.levels {
  flex: 3;
}

.errors {
  flex: 2;
}
</style>
