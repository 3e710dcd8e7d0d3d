<script setup lang="ts">
import { FileText, ShieldCheck } from '@lucide/vue';
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import {
  FAULTS,
  fixed,
  SIMULATED_RADIO,
  statisticRows,
  USUAL_PLACEMENTS,
  validationFacts,
} from '../../api/validate.ts';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import HeatmapView from '../charts/HeatmapView.vue';
import EmptyState from '../components/EmptyState.vue';
import FigureStrip, { type StripFigure } from '../components/FigureStrip.vue';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';
import PlotGrid from '../components/PlotGrid.vue';
import SimulatedBadge from '../components/SimulatedBadge.vue';
import TextTable from '../components/TextTable.vue';
import TitleBar from '../components/TitleBar.vue';
import ToolLayout from '../components/ToolLayout.vue';
import WarningNotes from '../components/WarningNotes.vue';
import { useCurrentScenario } from '../scenarios/current-scenario.ts';
import ScenarioPicker from '../scenarios/ScenarioPicker.vue';
import { notifyError } from '../shell/notices.ts';
import LinkField from './LinkField.vue';
import RadioSelect from './RadioSelect.vue';
import { useValidation } from './store.ts';

const [scenario, store] = [useCurrentScenario(), useValidation()];
const { settings, task } = store;
const { result } = storeToRefs(store);

const checks = computed(() =>
  (result.value?.checks ?? []).map(({ name, errorDb, limitDb, passed }): StripFigure => ({
    name: `${name} ≤ ${fixed(limitDb, 1, 'dB')}`,
    value: fixed(errorDb, 1, 'dB'),
    tone: passed ? undefined : 'error',
  })),
);

async function start(): Promise<void> {
  result.value = undefined;
  const input = { ...settings, scenario: scenario.current.ref };
  result.value = await task.run((options) => call('validate.run', input, options));
}

const saveReport = (id: string): Promise<void> => call('validate.report', { id }).then(deliver, notifyError);
</script>

<template>
  <ToolLayout action="Validate" doing="Sounding" :task @start="start">
    <template #settings>
      <ScenarioPicker class="wide" />
      <RadioSelect v-model="settings.radio" />
      <NumberField v-model="settings.durationS" label="Duration" unit="s" fallback="All of it" />
      <NumberField v-model="settings.seed" label="Seed" fallback="Scenario's" />
      <LinkField v-model="settings.link" />
      <NumberField
        v-model="settings.placements"
        label="Placements"
        fallback="None"
        :hint="`Adds the 99 % band of the spreads over this many other seeds; ${USUAL_PLACEMENTS} is usual.`"
      />
      <label class="field wide">
        <span>Fault, to see the check fail</span>
        <select v-model="settings.fault">
          <option :value="undefined">None</option>
          <option v-for="(title, fault) in FAULTS" :key="fault" :value="fault">{{ title }}</option>
        </select>
      </label>
    </template>

    <template v-if="result">
      <TitleBar :title="result.name" :detail="result.fault && `with ${FAULTS[result.fault]}`">
        <template #badges>
          <span class="badge" :class="result.passed ? 'good' : 'error'" role="status">{{
            result.passed ? 'Passed' : 'Failed'
          }}</span><SimulatedBadge v-if="result.simulated" :title="SIMULATED_RADIO"
            >Simulated, without analogue noise</SimulatedBadge
          >
        </template>
        <button @click="saveReport(result.id)"><FileText />Report</button>
      </TitleBar>
      <WarningNotes :warnings="result.warnings" />
      <FigureStrip label="Checks" :figures="checks" />
      <div class="maps">
        <template v-for="{ title, maps } in result.figures.rows" :key="title">
          <PanelCard v-for="map in maps" :key="map.title" :title="map.title"
            ><HeatmapView class="grow" :map
          /></PanelCard>
        </template>
      </div>
      <PlotGrid :plots="result.figures.plots" />
      <TextTable label="Statistics" :rows="statisticRows(result)" />
      <TextTable label="Set-up" :rows="validationFacts(result)" facts />
    </template>
    <EmptyState v-else title="Show that the emulated channel is the intended one" :icon="ShieldCheck">
      A sounder sends a multitone through the radio, and holds what comes out against the direct sum over the
      scenario's paths.
    </EmptyState>
  </ToolLayout>
</template>

<style scoped>
.maps {
  display: grid;
  grid-auto-rows: max(240px, 34vh);
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: var(--gap);
}
</style>
