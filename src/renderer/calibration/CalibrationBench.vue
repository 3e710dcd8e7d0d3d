<script setup lang="ts">
import { Save, Undo2, Wand } from '@lucide/vue';
import { computed, onMounted, ref, useTemplateRef } from 'vue';
import {
  type CalibrationView,
  GOAL_DBC,
  linesOf,
  type PointResult,
  type Sweep,
} from '../../api/calibration.ts';
import { call, type CallOptions } from '../bench/call.ts';
import { useTask } from '../bench/task.ts';
import ErrorNote from '../components/ErrorNote.vue';
import ModalDialog from '../components/ModalDialog.vue';
import SimulatedBadge from '../components/SimulatedBadge.vue';
import TaskStatus from '../components/TaskStatus.vue';
import TitleBar from '../components/TitleBar.vue';
import WarningNotes from '../components/WarningNotes.vue';
import { notify } from '../shell/notices.ts';
import { useShortcuts } from '../shell/shortcuts.ts';
import CorrectionsPanel from './CorrectionsPanel.vue';
import LevelsPanel from './LevelsPanel.vue';
import { megahertz, signed } from './lines.ts';
import SpectrumPanel from './SpectrumPanel.vue';
import SweepDialog from './SweepDialog.vue';
import TracePanel from './TracePanel.vue';
import TypedPanel from './TypedPanel.vue';
import type { Session } from './use-session.ts';

const props = defineProps<{ session: Session; view: CalibrationView }>();
const root = useTemplateRef('root');
const task = useTask();
const dialog = ref<'sweep' | 'close' | 'feed-through'>();
const busy = computed(() => task.busy || props.view.automatic);
const typed = computed(() => props.view.setup.meter.kind === 'typed');
const mode = computed(() => props.view.plan.mode);
const detail = computed(() => {
  const { point, device } = props.view;
  const gains = `transmit gain ${point.txGainDb} dB · receive gain ${point.rxGainDb} dB`;
  return `LO ${megahertz(point.txLoHz)} · ${gains} · ${device.name}`;
});
const fault = computed(() => props.session.meterError ?? props.view.reading?.problem);

const undo = (): unknown => props.session.act(() => call('calibration.undo', {}));
const close = (): unknown => props.session.act(() => call('calibration.close', {}));
const suggested = (): void => props.session.adjust(props.view.suggestion ?? {});

function setMode(mode: 'tone' | 'feed-through'): void {
  dialog.value = undefined;
  void props.session.act(() => call('calibration.mode', { mode }));
}

function feedThrough(): void {
  if (mode.value === 'feed-through') return;
  if (props.view.setup.radio.kind === 'virtual') setMode('feed-through');
  else dialog.value = 'feed-through';
}

async function best(): Promise<void> {
  await props.session.settled();
  props.session.adjust(Object.fromEntries(linesOf(props.view.best).map(([line, { at }]) => [line, at])));
}

async function save(): Promise<void> {
  if (await props.session.act(() => call('calibration.save', {})))
    notify(`Saved the profile of ${props.view.device.serial}`, 'good');
}

async function unattended(work: (options: CallOptions) => Promise<PointResult[]>): Promise<void> {
  dialog.value = undefined;
  await props.session.settled();
  const points = await task.run(work);
  await props.session.act(() => call('calibration.view', {}));
  if (!points) return;
  const worst = Math.max(...points.flatMap(({ after }) => Object.values(after)));
  const readings = points.reduce((sum, point) => sum + point.readings, 0);
  notify(
    `The strongest line reads ${signed(worst)} dBc after ${readings} readings`,
    worst <= GOAL_DBC ? 'good' : 'warning',
  );
}
const automatic = (): unknown =>
  unattended(async (options) => [await call('calibration.automatic', {}, options)]);
const sweep = (range: Sweep): unknown => unattended((options) => call('calibration.sweep', range, options));

const whenIdle = (action: () => unknown) => (): unknown => busy.value || action();
useShortcuts([
  { keys: 'A', what: 'Calibrate automatically', action: whenIdle(() => typed.value || automatic()) },
  { keys: 'N', what: 'Try the suggested setting', action: whenIdle(suggested) },
  { keys: 'B', what: 'Go to the best setting so far', action: whenIdle(best) },
  { keys: 'Ctrl+Z', what: 'Undo the last adjustment', action: whenIdle(undo), menu: 'undo' },
  { keys: 'Ctrl+S', what: 'Save the profile', action: whenIdle(save), menu: 'save' },
  { keys: 'Escape', what: 'Cancel automatic calibration', action: task.cancel },
]);
onMounted(() => root.value?.querySelector<HTMLElement>('input')?.focus());
</script>

<template>
  <div ref="root" class="stack grow">
    <TitleBar :title="view.device.serial" :detail>
      <template #badges>
        <SimulatedBadge v-if="view.device.simulated" />
        <span
          role="status"
          aria-label="Profile"
          class="badge"
          :class="view.unsaved ? 'warning' : view.revision ? 'good' : ''"
          >{{ view.unsaved ? 'Unsaved' : view.revision ? 'Profile applied' : 'No profile' }}</span
        >
      </template>
      <div class="row modes" role="group" aria-label="Signal">
        <button :aria-pressed="mode === 'tone'" :disabled="busy" @click="mode === 'tone' || setMode('tone')">
          Test tone
        </button>
        <button :aria-pressed="mode === 'feed-through'" :disabled="busy" @click="feedThrough">
          Feed-through
        </button>
      </div>
      <button title="A" :disabled="busy || typed" @click="automatic"><Wand />Automatic</button>
      <button :disabled="busy || typed || mode !== 'tone'" @click="dialog = 'sweep'">Sweep…</button>
      <button title="Ctrl+Z" :disabled="busy || !view.canUndo" @click="undo"><Undo2 />Undo</button>
      <button class="primary" title="Ctrl+S" :disabled="busy" @click="save"><Save />Save</button>
      <button :disabled="busy" @click="view.unsaved ? (dialog = 'close') : close()">Close radio</button>
    </TitleBar>
    <div class="columns main-first grow">
      <div class="stack">
        <TypedPanel v-if="typed" :key="mode" class="spectrum" :session :view />
        <SpectrumPanel v-else class="spectrum" :view />
        <TaskStatus :task label="Calibrating" />
        <ErrorNote v-if="fault !== task.error" :text="fault" />
        <WarningNotes v-if="view.revision" :warnings="view.warnings" />
        <TracePanel class="trace" :view />
      </div>
      <div class="stack">
        <LevelsPanel class="levels" :view :disabled="busy" @best="best" @suggested="suggested" />
        <CorrectionsPanel class="grow" :session :view :disabled="busy" />
      </div>
    </div>

    <SweepDialog
      v-if="dialog === 'sweep'"
      :carrier-hz="view.setup.carrierHz"
      @close="dialog = undefined"
      @start="sweep"
    />
    <ModalDialog
      v-if="dialog === 'close'"
      title="Close without saving?"
      @close="dialog = undefined"
      @submit="close"
    >
      <p>The corrections differ from the saved profile.</p>
      <template #actions>
        <button type="button" @click="dialog = undefined">Keep working</button>
        <button class="primary">Discard and close</button>
      </template>
    </ModalDialog>
    <ModalDialog
      v-if="dialog === 'feed-through'"
      title="Start feed-through?"
      @close="dialog = undefined"
      @submit="setMode('feed-through')"
    >
      <p>
        The radio will send on whatever it receives. Remove any cable from its output to its input, and feed
        the input from a generator, at −15 dBm at most, 1.01 MHz above the LO at
        {{ megahertz(view.point.txLoHz) }}.
      </p>
      <template #actions><button class="primary">Start</button></template>
    </ModalDialog>
  </div>
</template>

<style scoped>
.modes {
  flex: none;
  gap: 2px;
}

.spectrum {
  flex: 3 1 0;
}

.trace {
  flex: 2 1 0;
}

.levels {
  flex: none;
}
</style>
