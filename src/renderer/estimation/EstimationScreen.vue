<script setup lang="ts">
import { ChartSpline, Download } from '@lucide/vue';
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import { studySchemas } from '../../api/estimate.ts';
import { figureRows, studyPlots } from '../../api/estimation.ts';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import EmptyState from '../components/EmptyState.vue';
import PlotGrid from '../components/PlotGrid.vue';
import SimulatedBadge from '../components/SimulatedBadge.vue';
import TextTable from '../components/TextTable.vue';
import TitleBar from '../components/TitleBar.vue';
import ToolLayout from '../components/ToolLayout.vue';
import WarningNotes from '../components/WarningNotes.vue';
import { useCurrentScenario } from '../scenarios/current-scenario.ts';
import ScenarioPicker from '../scenarios/ScenarioPicker.vue';
import { notifyError } from '../shell/notices.ts';
import { fieldsOf, STUDY_TITLES } from './option-fields.ts';
import OptionInput from './OptionInput.vue';
import { useEstimation } from './store.ts';

const [scenario, store] = [useCurrentScenario(), useEstimation()];
const { settings, results, task } = store;
const { study } = storeToRefs(store);
const fields = computed(() => fieldsOf(study.value));
const result = computed(() => results[study.value]);

async function start(): Promise<void> {
  const name = study.value;
  const input = {
    study: name,
    options: settings[name],
    scenario: name === 'scenario' ? scenario.current.ref : undefined,
  };
  results[name] = undefined;
  const finished = await task.run((options) => call('estimate.run', input, options));
  if (finished) results[name] = finished;
}

const saveCsv = (): Promise<void> =>
  call('estimate.export', { study: study.value }).then(deliver, notifyError);
</script>

<template>
  <div class="screen">
    <ToolLayout action="Run the study" doing="Preparing" :task @start="start">
      <template #settings>
        <label class="field wide">
          <span>Study</span>
          <select v-model="study">
            <option v-for="(title, name) in STUDY_TITLES" :key="name" :value="name">{{ title }}</option>
          </select>
        </label>
        <ScenarioPicker v-if="study === 'scenario'" class="wide" />
        <OptionInput
          v-for="field in fields"
          :key="`${study} ${field.key}`"
          v-model="settings[study][field.key]"
          :field
        />
      </template>

      <template v-if="result">
        <TitleBar
          :title="'scenario' in result.options ? String(result.options.scenario) : STUDY_TITLES[study]"
          detail="Bands are 95 % intervals"
        >
          <template #badges>
            <SimulatedBadge />
          </template>
          <button @click="saveCsv"><Download />CSV</button>
        </TitleBar>
        <WarningNotes :warnings="result.warnings" />
        <PlotGrid :plots="studyPlots(result)" />
        <TextTable label="Figures" :rows="figureRows(result.figures)" />
      </template>
      <EmptyState v-else title="Study the adaptive LTE channel estimator" :icon="ChartSpline">
        {{ studySchemas[study].description }} The method and its figure numbers are those of M. Hofer (TU
        Wien, 2019).
      </EmptyState>
    </ToolLayout>
  </div>
</template>
