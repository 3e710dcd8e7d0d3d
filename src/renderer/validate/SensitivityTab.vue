<script setup lang="ts">
import { Download, FileText, SignalLow } from '@lucide/vue';
import { storeToRefs } from 'pinia';
import { computed, watch } from 'vue';
import {
  AXES,
  sensitivityFacts,
  sensitivityOptionsSchema,
  sensitivityPlot,
  sensitivityRows,
} from '../../api/sensitivity.ts';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import EmptyState from '../components/EmptyState.vue';
import FigureStrip from '../components/FigureStrip.vue';
import NumberField from '../components/NumberField.vue';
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
import { useSensitivity } from './store.ts';

const defaults = sensitivityOptionsSchema.parse({});
const RATES_MBPS = [...sensitivityOptionsSchema.shape.rateMbps.unwrap().values];

const [scenario, store] = [useCurrentScenario(), useSensitivity()];
const { settings, task } = store;
const { result } = storeToRefs(store);
const axis = computed(() => AXES[settings.against ?? 'level']);
const facts = computed(() => (result.value ? sensitivityFacts(result.value) : []));
watch(axis, () => Object.assign(settings, { from: undefined, to: undefined }));

async function start(): Promise<void> {
  result.value = undefined;
  const input = { ...settings, scenario: scenario.current.ref };
  result.value = await task.run((options) => call('sensitivity.run', input, options));
}

const save = (id: string, format: 'html' | 'csv'): Promise<void> =>
  call('sensitivity.export', { id, format }).then(deliver, notifyError);
</script>

<template>
  <ToolLayout action="Measure" doing="Measuring" :task @start="start">
    <template #settings>
      <ScenarioPicker class="wide" />
      <RadioSelect v-model="settings.radio" />
      <label class="field wide">
        <span>Against</span>
        <select v-model="settings.against">
          <option v-for="({ label }, name) in AXES" :key="name" :value="name">{{ label }}</option>
        </select>
      </label>
      <NumberField v-model="settings.from" label="From" :unit="axis.unit" :fallback="axis.from" />
      <NumberField v-model="settings.to" label="To" :unit="axis.unit" :fallback="axis.to" />
      <NumberField v-model="settings.stepDb" label="Step" unit="dB" :fallback="defaults.stepDb" />
      <NumberField v-model="settings.frames" label="Frames a level" :fallback="defaults.frames" />
      <label class="field">
        <span>Rate</span>
        <select v-model="settings.rateMbps">
          <option :value="undefined">Scenario's</option>
          <option v-for="rate in RATES_MBPS" :key="rate" :value="rate">{{ rate }} Mbit/s</option>
        </select>
      </label>
      <NumberField v-model="settings.frameBytes" label="Frame" unit="bytes" fallback="Scenario's" />
      <LinkField v-model="settings.link" />
      <NumberField v-model="settings.seed" label="Seed" fallback="Scenario's" />
    </template>

    <template v-if="result">
      <TitleBar :title="result.name">
        <template #badges>
          <SimulatedBadge v-if="result.simulated" />
        </template>
        <button @click="save(result.id, 'csv')"><Download />CSV</button>
        <button @click="save(result.id, 'html')"><FileText />Report</button>
      </TitleBar>
      <WarningNotes :warnings="result.warnings" />
      <FigureStrip
        label="Sensitivity"
        :figures="facts.slice(0, 2).map(([name, value]) => ({ name, value }))"
      />
      <PlotGrid :plots="[sensitivityPlot(result)]" />
      <TextTable label="Points" :rows="sensitivityRows(result)" />
      <TextTable label="Set-up" :rows="facts.slice(2)" facts />
    </template>
    <EmptyState v-else title="Find the level at which a tenth of the frames is lost" :icon="SignalLow">
      The software modems send through the scenario's channel, with its path loss replaced by each level in
      turn.
    </EmptyState>
  </ToolLayout>
</template>
