<script setup lang="ts">
import { Pencil, Plug, Snowflake, Trash2, Unplug } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { describeTransport, type ModemSetup, type ModemView } from '../../api/modems.ts';
import { call, messageOf } from '../bench/call.ts';
import { usePoll } from '../bench/poll.ts';
import ErrorNote from '../components/ErrorNote.vue';
import FigureStrip from '../components/FigureStrip.vue';
import ModalDialog from '../components/ModalDialog.vue';
import SimulatedBadge from '../components/SimulatedBadge.vue';
import TitleBar from '../components/TitleBar.vue';
import WarningNotes from '../components/WarningNotes.vue';
import { notify, notifyError } from '../shell/notices.ts';
import { useShortcuts } from '../shell/shortcuts.ts';
import DecodingForm from './DecodingForm.vue';
import InputPanels from './InputPanels.vue';
import SenderTable from './SenderTable.vue';
import { modemFigures } from './states.ts';

const VIEW_MS = 200;

const props = defineProps<{ setup: ModemSetup; locked: boolean; refresh: () => Promise<unknown> }>();
defineEmits<{ edit: [] }>();
const { name } = props.setup;

const view = shallowRef<ModemView | null>(null);
const frozen = shallowRef<ModemView | null>(null);
const problem = ref<string | null>(null);
const busy = ref(false);
const removing = ref(false);
const look = async (): Promise<unknown> => (view.value = await call('modems.view', { name }));
usePoll(VIEW_MS, look);

const doubts = computed(() => {
  const { hints = [], senders = [], followed = null } = view.value ?? {};
  const unknown = followed === null ? null : senders[0]?.lossUnknown;
  if (unknown) return [...hints, `Loss cannot be known: ${unknown}.`];
  const lacksRate =
    followed !== null && !props.setup.framesPerSecond && props.setup.transport.kind !== 'software';
  return lacksRate
    ? [...hints, 'Give the frames a second, or PER stands still while nothing is received.']
    : hints;
});

async function act(work: () => Promise<unknown>): Promise<void> {
  busy.value = true;
  problem.value = await work().then(() => null, messageOf);
  await Promise.all([look(), props.refresh()]).catch(notifyError);
  busy.value = false;
}

const save = (changes: Partial<ModemSetup>): Promise<void> =>
  act(() => call('modems.save', { setup: { ...props.setup, ...changes }, replaces: name }));
const toggle = (): unknown =>
  props.locked ||
  busy.value ||
  act(() => call(view.value ? 'modems.disconnect' : 'modems.connect', { name }));
const freeze = (): unknown => (frozen.value = frozen.value ? null : view.value);
const send = (which: 'start' | 'stop'): Promise<void> =>
  act(async () => {
    await call('modems.console', { name, send: which });
    notify(`The ${which} commands were sent.`, 'good');
  });

function remove(): Promise<void> {
  removing.value = false;
  return act(() => call('modems.remove', { name }));
}

useShortcuts([
  { keys: 'C', what: 'Connect or disconnect the modem', action: toggle },
  { keys: 'F', what: 'Freeze the input and the frames', action: freeze },
]);
</script>

<template>
  <TitleBar :title="name" :detail="describeTransport(setup.transport)">
    <template #badges>
      <SimulatedBadge v-if="view?.simulated || setup.transport.kind === 'software'" />
    </template>
    <label class="row used">
      <input
        type="checkbox"
        :checked="setup.inRuns"
        :disabled="locked"
        @change="save({ inRuns: !setup.inRuns })"
      />
      Use in runs
    </label>
    <button :class="{ primary: !view }" :disabled="locked" @click="toggle">
      <template v-if="view"><Unplug />Disconnect</template>
      <template v-else><Plug />Connect</template>
    </button>
    <button v-if="setup.startCommands.length > 0" :disabled="locked || !view" @click="send('start')">
      Send start
    </button>
    <button v-if="setup.stopCommands.length > 0" :disabled="locked || !view" @click="send('stop')">
      Send stop
    </button>
    <button :disabled="!view" :aria-pressed="frozen !== null" @click="freeze">
      <Snowflake />Freeze view
    </button>
    <button :disabled="locked" @click="$emit('edit')"><Pencil />Edit</button>
    <button :disabled="locked" @click="removing = true"><Trash2 />Remove</button>
  </TitleBar>
  <ErrorNote :text="problem" />
  <p v-if="view?.cause" class="note error" role="alert">
    Outage: {{ view.cause }}. Frames are not counted until the modem is heard again; it reconnects by itself.
  </p>
  <WarningNotes :warnings="doubts" />
  <FigureStrip label="Reception" :figures="modemFigures(view, setup.windowFrames)" />
  <div class="columns grow">
    <DecodingForm :setup :locked :recognised="view?.format ?? null" @change="save" />
    <div class="stack">
      <InputPanels :view="frozen ?? view" />
      <SenderTable :status="view" :locked @follow="(sender) => save({ sender })" />
    </div>
  </div>
  <ModalDialog v-if="removing" :title="`Remove ${name}?`" @close="removing = false" @submit="remove">
    <p>Its set-up is forgotten. Recorded runs stay as they are.</p>
    <template #actions>
      <button type="button" @click="removing = false">Cancel</button>
      <button class="primary">Remove</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.used {
  flex: none;
}
</style>
