<script setup lang="ts">
import { ChartSpline, Download } from '@lucide/vue';
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import { studySchemas } from '../../api/estimate.ts';
import { figureRows, studyPlots } from '../../api/estimation.ts';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import EmptyState from '../components/EmptyState.vue';
import { useCurrentScenario } from '../scenarios/current-scenario.ts';
import ScenarioPicker from '../scenarios/ScenarioPicker.vue';
import { notifyError } from '../shell/notices.ts';
import PlotGrid from '../validate/PlotGrid.vue';
import TextTable from '../validate/TextTable.vue';
import ToolLayout from '../validate/ToolLayout.vue';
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
        <div class="row">
          <span class="badge warning">Simulated</span>
          <h2 class="grow truncate">
            {{ 'scenario' in result.options ? result.options.scenario : STUDY_TITLES[study] }}
          </h2>
          <span class="muted">Bands are 95 % intervals</span>
          <button @click="saveCsv"><Download />CSV</button>
        </div>
        <p v-for="warning in result.warnings" :key="warning" class="note warning">{{ warning }}</p>
        <PlotGrid :plots="studyPlots(result)" />
        <TextTable label="Figures" :rows="figureRows(result.figures)" />
      </template>
      <EmptyState v-else title="The adaptive LTE channel estimator" :icon="ChartSpline">{{
        studySchemas[study].description
      }}</EmptyState>
    </ToolLayout>
  </div>
</template>
