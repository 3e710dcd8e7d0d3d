<script setup lang="ts">
import { Plus, RadioReceiver } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { describeTransport, type ModemList, type ModemSetup, modemSchema } from '../../api/modems.ts';
import { call } from '../bench/call.ts';
import { usePoll } from '../bench/poll.ts';
import EmptyState from '../components/EmptyState.vue';
import ErrorNote from '../components/ErrorNote.vue';
import { notifyError } from '../shell/notices.ts';
import { go, route } from '../shell/route.ts';
import ConnectionDialog from './ConnectionDialog.vue';
import ModemPanel from './ModemPanel.vue';
import { STATE_BADGES } from './states.ts';

const LIST_MS = 500;

const list = shallowRef<ModemList>();
const editing = ref<{ setup?: ModemSetup } | null>(null);
const refresh = async (): Promise<ModemList> => (list.value = await call('modems.list', {}));
const error = usePoll(LIST_MS, refresh);
const modems = computed(() => list.value?.modems ?? []);
const chosen = computed(
  () => modems.value.find(({ setup }) => setup.name === route.value.parts[0]) ?? modems.value.at(0),
);

async function show(name: string): Promise<void> {
  editing.value = null;
  await call('modems.connect', { name }).catch(notifyError);
  await refresh();
  go('modems', name);
}

async function trySoftware(): Promise<void> {
  const setup = modemSchema.parse({
    name: 'Software modem',
    inRuns: false,
    transport: { kind: 'software', speaks: 'json-lines' },
  });
  await call('modems.save', { setup });
  await show(setup.name);
}
</script>

<template>
  <div class="screen">
    <ErrorNote v-if="error" :text="error" />
    <EmptyState v-else-if="list && !chosen" title="No modem is set up" :icon="RadioReceiver">
      Runs use the simulated modems until you add a real one: on a serial port, over UDP or TCP, or through a
      capture.
      <template #actions>
        <button class="primary" @click="editing = {}"><Plus />Add a modem</button>
        <button @click="trySoftware().catch(notifyError)">Try with the software modem</button>
      </template>
    </EmptyState>
    <template v-else-if="list && chosen">
      <nav class="row modems" aria-label="Modems">
        <button
          v-for="{ setup, state } in modems"
          :key="setup.name"
          :aria-pressed="setup.name === chosen.setup.name"
          :title="describeTransport(setup.transport)"
          @click="go('modems', setup.name)"
        >
          {{ setup.name }}
          <span class="badge" :class="STATE_BADGES[state].tone">{{ STATE_BADGES[state].text }}</span>
        </button>
        <button :disabled="list.inRun" @click="editing = {}"><Plus />Add a modem</button>
        <span v-if="list.inRun" class="muted">A run is using the modems, so their set-up is locked.</span>
      </nav>
      <ModemPanel
        :key="chosen.setup.name"
        :setup="chosen.setup"
        :locked="list.inRun"
        :refresh
        @edit="editing = { setup: chosen.setup }"
      />
    </template>
    <ConnectionDialog
      v-if="editing && list"
      :before="editing.setup"
      :suggested-name="`Modem ${modems.length + 1}`"
      :may-run-commands="list.mayRunCommands"
      @saved="show"
      @close="editing = null"
    />
  </div>
</template>

<style scoped>
.modems {
  flex-wrap: wrap;
}
</style>
