<script setup lang="ts">
import { FileText } from '@lucide/vue';
import { storeToRefs } from 'pinia';
import { budgetFacts, budgetInputSchema, budgetRows } from '../../api/budget.ts';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import NumberField from '../components/NumberField.vue';
import PlotGrid from '../components/PlotGrid.vue';
import TextTable from '../components/TextTable.vue';
import TitleBar from '../components/TitleBar.vue';
import ToolLayout from '../components/ToolLayout.vue';
import WarningNotes from '../components/WarningNotes.vue';
import { useCurrentScenario } from '../scenarios/current-scenario.ts';
import ScenarioPicker from '../scenarios/ScenarioPicker.vue';
import { notifyError } from '../shell/notices.ts';
import { useBudget } from './store.ts';

const FIELDS = [
  { key: 'carrierHz', label: 'Carrier', unit: 'GHz', scale: 1e9 },
  { key: 'errorTargetDb', label: 'Error target', unit: 'dB' },
  { key: 'bandwidthHz', label: 'Bandwidth', unit: 'MHz', scale: 1e6 },
  { key: 'sampleRateHz', label: 'Sample rate', unit: 'MS/s', scale: 1e6 },
  { key: 'speedKmh', label: 'Speed', unit: 'km/h' },
  { key: 'accelerationMps2', label: 'Acceleration', unit: 'm/s²' },
  { key: 'maxDelayNs', label: 'Delay window', unit: 'ns' },
  { key: 'regionUs', label: 'Region', unit: 'µs' },
  { key: 'paths', label: 'Paths' },
] as const;
const defaults = budgetInputSchema.parse({});

const [scenario, store] = [useCurrentScenario(), useBudget()];
const { settings, task } = store;
const { result } = storeToRefs(store);

async function compute(): Promise<void> {
  const budget = await task.run((options) => call('budget.compute', { ...settings }, options));
  if (!task.busy) result.value = budget;
}

async function takeScenario(): Promise<void> {
  const input = await task.run((options) =>
    call('budget.ofScenario', { scenario: scenario.current.ref }, options),
  );
  if (!input) return;
  Object.assign(settings, { sampleRateHz: undefined }, input);
  await compute();
}

const saveReport = (): unknown =>
  result.value && call('budget.report', result.value.input).then(deliver, notifyError);
if (!result.value && !task.busy) void compute();
</script>

<template>
  <ToolLayout action="Compute" doing="Computing" :task @start="compute">
    <template #settings>
      <NumberField
        v-for="{ key, ...field } in FIELDS"
        :key
        v-model="settings[key]"
        v-bind="field"
        :fallback="defaults[key] ?? '2 × band'"
      />
      <label class="field">
        <span>Word length</span>
        <select v-model="settings.coefficientBits">
          <option v-for="bits in [16, 32]" :key="bits" :value="bits">{{ bits }} bits</option>
        </select>
      </label>
    </template>
    <template #after>
      <ScenarioPicker class="wide" label="Or take the values from" />
      <button type="button" class="wide" @click="takeScenario">Take them</button>
    </template>

    <template v-if="result">
      <TitleBar title="Predicted error">
        <template #badges>
          <span class="badge" :class="result.meetsTarget ? 'good' : 'error'" role="status">{{
            result.meetsTarget ? 'Meets the target' : 'Misses the target'
          }}</span>
        </template>
        <button @click="saveReport"><FileText />Report</button>
      </TitleBar>
      <WarningNotes :warnings="result.advice" />
      <div class="tables">
        <TextTable label="Error terms" :rows="budgetRows(result)" />
        <TextTable label="Sizes" :rows="budgetFacts(result).slice(3)" facts />
      </div>
      <PlotGrid :plots="result.plots" />
    </template>
  </ToolLayout>
</template>

<style scoped>
.tables {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(420px, 1fr));
  gap: var(--gap);
}
</style>
