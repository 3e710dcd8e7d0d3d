<script setup lang="ts">
import { Play } from '@lucide/vue';
import { reactive, ref } from 'vue';
import type { ScenarioDocument } from '../../api/scenarios.ts';
import { useTask } from '../bench/task.ts';
import ErrorNote from '../components/ErrorNote.vue';
import ModalDialog from '../components/ModalDialog.vue';
import NumberField from '../components/NumberField.vue';
import { useLive } from '../live/live-store.ts';
import { useApp } from '../shell/app-store.ts';
import { type CurrentScenario, useCurrentScenario } from './current-scenario.ts';

const props = defineProps<{
  scenario: CurrentScenario;
  /** What the editor shows. That is what runs, even if the file has changed on disk. */
  shown?: ScenarioDocument;
  seed?: number;
  durationS?: number;
}>();
defineEmits<{ close: [] }>();
const [app, live, task, store] = [useApp(), useLive(), useTask(), useCurrentScenario()];

const label = reactive({ name: props.scenario.name, operator: app.preferences.operator, notes: '' });
const [newSeed, newDurationS] = [ref<number>(), ref<number>()];
const seedError = (seed = 0): string | null =>
  Number.isSafeInteger(seed) && seed >= 0 ? null : 'Give a whole number from 0.';
const durationError = (durationS = 1): string | null =>
  durationS >= 0.001 && durationS <= 1e6 ? null : 'Give 0.001 to 1,000,000 s.';

async function start(): Promise<void> {
  const [{ scenario }, seed, durationS] = [props, newSeed.value, newDurationS.value];
  if (seedError(seed) || durationError(durationS)) return;
  if (label.operator !== app.preferences.operator) app.prefer({ operator: label.operator });
  store.current = scenario;
  const named = { ...label, name: label.name.trim() || scenario.name };
  const content = { id: scenario.ref.id, draft: props.shown };
  await task.run(() => live.start({ scenario: content, seed, durationS, label: named }));
}
</script>

<template>
  <ModalDialog :title="`Run “${scenario.name}”`" @close="$emit('close')" @submit="start">
    <label class="field"><span>Run name</span><input v-model="label.name" maxlength="200" autofocus /></label>
    <label class="field"><span>Operator</span><input v-model="label.operator" maxlength="200" /></label>
    <label class="field"
      ><span>Notes</span><textarea v-model="label.notes" rows="3" maxlength="10000" />
    </label>
    <div class="row numbers">
      <NumberField
        v-model="newSeed"
        class="grow"
        label="Seed"
        :fallback="seed ?? 'as in the scenario'"
        :error="seedError(newSeed)"
      />
      <NumberField
        v-model="newDurationS"
        class="grow"
        label="Duration"
        unit="s"
        :fallback="durationS ?? 'as in the scenario'"
        :error="durationError(newDurationS)"
      />
    </div>
    <p v-if="scenario.ref.draft" class="note info">
      It runs with your unsaved edits, and the record keeps them.
    </p>
    <p v-if="live.active && !task.busy" class="note warning">Another run is in progress. Stop it first.</p>
    <ErrorNote v-else-if="task.error" :text="task.error" />
    <template #actions>
      <button type="button" @click="$emit('close')">Cancel</button>
      <button class="primary" :disabled="task.busy || live.active">
        <Play />{{ task.busy ? 'Starting…' : 'Start' }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.numbers {
  align-items: start;
}

textarea {
  resize: vertical;
}
</style>
