<script setup lang="ts">
// One record, with the controls that fit it: those of the run while it lasts, then those of a replay.
import { computed, ref, shallowRef, watch } from 'vue';
import type { RecordDetails } from '../../api/records.ts';
import { call } from '../bench/call.ts';
import { useTask } from '../bench/task.ts';
import ErrorNote from '../components/ErrorNote.vue';
import SimulatedBadge from '../components/SimulatedBadge.vue';
import TaskStatus from '../components/TaskStatus.vue';
import WarningNotes from '../components/WarningNotes.vue';
import { liveFigures } from './health-figures.ts';
import { useLive } from './live-store.ts';
import LiveControls from './LiveControls.vue';
import ReplayControls from './ReplayControls.vue';
import RunView from './RunView.vue';
import StartControls from './StartControls.vue';

const props = defineProps<{ run: string; replays: boolean }>();

const live = useLive();
const task = useTask();
const record = shallowRef<RecordDetails>();
const link = ref(0);
const frozen = ref(false);
const atS = ref(0);

/** Null unless this is the run in progress. */
const status = computed(() =>
  live.status?.run === props.run && live.active && live.status.state !== 'starting' ? live.status : null,
);
const health = computed(() => {
  const { health = null, leadTargetMs = null, state } = status.value ?? {};
  return state && liveFigures(health, leadTargetMs, state === 'running');
});
const endS = computed(() => {
  if (!record.value) return 0;
  if (!status.value) return record.value.endS;
  const { startS, durationS } = record.value;
  const { elapsedS = 0, timeS = startS } = status.value.health ?? {};
  // In whole seconds after a seek, so that the axis does not tremble.
  return startS + durationS + Math.ceil(startS + elapsedS - timeS - 0.01);
});

async function open(): Promise<void> {
  const opened = await task.run((options) => call('records.open', { run: props.run }, options));
  if (!opened) return;
  if (!frozen.value) atS.value = props.replays && !record.value ? opened.startS : opened.endS;
  record.value = opened;
}
watch(() => status.value !== null, open, { immediate: true });
watch([status, frozen], ([now]) => {
  if (now?.health && record.value && !frozen.value) atS.value = record.value.startS + now.health.elapsedS;
});
</script>

<template>
  <TaskStatus v-if="!record" :task label="Opening the run" />
  <template v-else>
    <Teleport defer to="#screen-title">
      <span class="truncate">{{ record.name }}</span>
      <SimulatedBadge v-if="record.simulated" />
      <span v-if="!status" class="badge">Recorded</span>
      <span v-else-if="frozen" class="badge info">View frozen; the run goes on</span>
      <select v-if="record.links.length > 1" v-model="link" aria-label="Link">
        <option v-for="({ id }, i) in record.links" :key="id" :value="i">Link {{ id }}</option>
      </select>
    </Teleport>
    <LiveControls v-if="status" v-model:frozen="frozen" :status :record />
    <ReplayControls v-else v-model="atS" :record :end-s :autoplay="replays">
      <StartControls v-if="!replays" />
    </ReplayControls>
    <ErrorNote :text="record.error && `The run failed: ${record.error}`" />
    <WarningNotes :warnings="[...record.inputWarnings, ...record.warnings]" />
    <RunView
      :key="link"
      :record
      :link
      :at-s
      :end-s
      :health
      :revision="[record.state, status?.state, status?.health?.bypass, status?.health?.leadMs === 0]"
    />
  </template>
</template>
