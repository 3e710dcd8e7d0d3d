<script setup lang="ts">
import { Download, FileUp } from '@lucide/vue';
import { reactive } from 'vue';
import type { ConvertOptions, ExportOptions } from '../../api/validate.ts';
import { call } from '../bench/call.ts';
import { deliver, pickFile } from '../bench/files.ts';
import { useTask } from '../bench/task.ts';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';
import TaskStatus from '../components/TaskStatus.vue';
import { useCurrentScenario } from '../scenarios/current-scenario.ts';
import { useOpening } from '../scenarios/opening-store.ts';
import ScenarioPicker from '../scenarios/ScenarioPicker.vue';
import { notify } from '../shell/notices.ts';
import LinkField from './LinkField.vue';

const [scenario, opening, exporting, converting] = [useCurrentScenario(), useOpening(), useTask(), useTask()];
const wanted = reactive<ExportOptions>({ format: 'mat' });
const given = reactive<ConvertOptions>({});

async function exportChannel(): Promise<void> {
  deliver(
    await exporting.run((options) =>
      call('channel.export', { ...wanted, scenario: scenario.current.ref }, options),
    ),
  );
}

async function convert(): Promise<void> {
  const made = await converting.run(async (options) => {
    const file = await pickFile('Open a table of taps or a path list', ['csv', 'tsv', 'txt', 'gz'], options);
    return file && call('channel.convert', { ...given, id: file.id }, options);
  });
  if (!made) return;
  for (const warning of made.warnings) notify(warning, 'warning');
  await opening.open(made.scenario.id);
}
</script>

<template>
  <div class="halves scroll">
    <PanelCard title="Export paths and impulse responses">
      <form class="stack padded" @submit.prevent="exportChannel">
        <ScenarioPicker />
        <label class="field">
          <span>Format</span>
          <select v-model="wanted.format">
            <option value="mat">MATLAB (.mat)</option>
            <option value="npz">NumPy (.npz)</option>
            <option value="csv">Path list (.csv), without impulse responses</option>
          </select>
        </label>
        <div class="pairs three">
          <NumberField v-model="wanted.intervalMs" label="Interval" unit="ms" :fallback="10" />
          <NumberField v-model="wanted.durationS" label="Duration" unit="s" fallback="All of it" />
          <LinkField v-model="wanted.link" />
        </div>
        <button class="primary"><Download />Export</button>
        <TaskStatus :task="exporting" label="Exporting" />
      </form>
    </PanelCard>
    <PanelCard title="Make a scenario from a table">
      <form class="stack padded" @submit.prevent="convert">
        <p class="muted">A CSV file with one of these headings. The scenario then holds the data itself.</p>
        <dl class="stack">
          <div>
            <dt>Taps of a tapped delay line</dt>
            <dd><code>delay_ns, power_db, fading, spectrum, doppler_hz, k_db</code></dd>
          </div>
          <div>
            <dt>Paths over time, as from a ray tracer</dt>
            <dd><code>time_s, path_id, delay_ns, gain_db, doppler_hz, phase_deg</code></dd>
          </div>
        </dl>
        <div class="pairs">
          <NumberField v-model="given.carrierHz" label="Carrier" unit="GHz" :scale="1e9" :fallback="5.9e9" />
          <NumberField v-model="given.gainDb" label="Gain" unit="dB" fallback="Taps −90, paths 0" />
        </div>
        <button class="primary"><FileUp />Choose a file…</button>
        <TaskStatus :task="converting" label="Reading" />
      </form>
    </PanelCard>
  </div>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 640px));
  align-items: start;
  gap: var(--gap);
}

.three {
  --fields: 3;
}

button {
  align-self: start;
}
</style>
