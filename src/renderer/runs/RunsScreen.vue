<script setup lang="ts">
import { History } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import type { RecordDetails } from '../../api/records.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import { useTask } from '../bench/task.ts';
import EmptyState from '../components/EmptyState.vue';
import ErrorNote from '../components/ErrorNote.vue';
import TaskStatus from '../components/TaskStatus.vue';
import { useLive } from '../live/live-store.ts';
import { go, route } from '../shell/route.ts';
import RunList from './RunList.vue';
import RunResults from './RunResults.vue';

const live = useLive();
const edits = ref(0);
const revision = computed(() => `${edits.value} ${live.active} ${live.status?.run}`);
const list = useQuery(
  () => revision.value,
  () => call('records.list', {}),
);
const opening = useTask();
const records = shallowRef<RecordDetails[]>([]);

/** `#/runs/A/B` overlays two. Without any, the newest is shown. */
const chosen = computed({
  get: () =>
    route.value.parts.length > 0 ? [...route.value.parts] : (list.data ?? []).slice(0, 1).map(({ id }) => id),
  set: (ids) => go('runs', ...ids),
});

async function open(): Promise<void> {
  const runs = chosen.value;
  const opened = await opening.run(async (options) => {
    const details = [];
    for (const run of runs) details.push(await call('records.open', { run }, options));
    return details;
  });
  if (!opening.busy) records.value = opened ?? [];
}
watch(() => `${chosen.value.join('/')} ${revision.value}`, open, { immediate: true });
</script>

<template>
  <div class="screen">
    <ErrorNote v-if="list.error" :text="list.error" />
    <EmptyState v-else-if="list.data?.length === 0" title="No runs yet" :icon="History">
      Every run is recorded, and appears here to be replayed, compared and exported.
      <template #actions
        ><button class="primary" @click="go('scenarios')">Choose a scenario</button></template
      >
    </EmptyState>
    <div v-else-if="list.data" class="columns grow">
      <RunList v-model="chosen" :entries="list.data" />
      <div class="stack results">
        <TaskStatus
          v-if="opening.progress || opening.error || records.length === 0"
          :task="opening"
          label="Opening"
        />
        <RunResults v-if="records.length > 0" :key="records[0].id" :records @changed="edits++" />
      </div>
    </div>
  </div>
</template>
