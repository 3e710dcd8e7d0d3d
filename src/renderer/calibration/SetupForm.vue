<script setup lang="ts">
import { Power } from '@lucide/vue';
import { reactive, ref, watch } from 'vue';
import { calibrationSetupSchema, type CalibrationView } from '../../api/calibration.ts';
import type { OutputOf } from '../../api/commands.ts';
import { call } from '../bench/call.ts';
import { useTask } from '../bench/task.ts';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';
import TaskStatus from '../components/TaskStatus.vue';
import { useShortcuts } from '../shell/shortcuts.ts';

const { settings } = defineProps<{ settings: OutputOf<'calibration.settings'> }>();
const emit = defineEmits<{ opened: [view: CalibrationView] }>();
const task = useTask();

const METERS = {
  internal: 'Its receiver, joined inside',
  ports: 'Its receiver, through a cable',
  scpi: 'A SCPI analyser on the network',
  typed: 'An instrument on the desk, typed in',
};
const NUMBERS = {
  carrierHz: { label: 'Carrier', unit: 'MHz', scale: 1e6 },
  ifHz: { label: 'IF', unit: 'MHz', scale: 1e6, hint: 'The LO is this far above the carrier' },
  txGainDb: { label: 'Transmit gain', unit: 'dB' },
  rxGainDb: { label: 'Receive gain', unit: 'dB' },
};

const { radio, meter, ...last } = settings.setup;
const numbers = reactive<Partial<typeof last>>(last);
const choice = reactive({
  radio: radio.kind,
  seed: (radio.kind === 'virtual' ? radio.seed : settings.frontEnd.seed) as number | undefined,
  args: radio.kind === 'uhd' ? radio.args : settings.defaults.uhd.args,
  meter: meter.kind === 'receiver' ? meter.route : meter.kind,
  address: meter.kind === 'scpi' ? meter.address : '',
});
const wrong = ref<PropertyKey>();

watch(
  () => choice.radio,
  (kind) => Object.assign(numbers, settings.defaults[kind]),
);

async function open(): Promise<void> {
  const { radio, seed, args, meter, address } = choice;
  const { data, error } = calibrationSetupSchema.safeParse({
    ...numbers,
    radio: { kind: radio, seed, args },
    meter:
      meter === 'internal' || meter === 'ports'
        ? { kind: 'receiver', route: meter }
        : { kind: meter, address },
  });
  wrong.value = error?.issues[0].path.at(-1);
  const view = data && !task.busy && (await task.run((options) => call('calibration.open', data, options)));
  if (view) emit('opened', view);
}

const errorOf = (key: string): string | null => (wrong.value === key ? 'Out of range.' : null);
useShortcuts([{ keys: 'O', what: 'Open the radio and start the test tone', action: open }]);
</script>

<template>
  <PanelCard title="Calibrate a radio">
    <form class="stack padded" @submit.prevent="open">
      <div class="pairs">
        <label class="field"
          ><span>Radio</span>
          <select v-model="choice.radio">
            <option value="virtual">Virtual radio</option>
            <option value="uhd">USRP</option>
          </select>
        </label>
        <NumberField
          v-if="choice.radio === 'virtual'"
          v-model="choice.seed"
          label="Impairment seed"
          :error="errorOf('seed')"
        />
        <label v-else class="field"
          ><span>Device arguments</span>
          <input
            v-model.trim="choice.args"
            required
            maxlength="500"
            placeholder="addr=192.168.40.2"
            :aria-invalid="wrong === 'args'"
          />
        </label>
        <NumberField
          v-for="(field, key) in NUMBERS"
          :key
          v-model="numbers[key]"
          v-bind="field"
          :error="errorOf(key)"
        />
      </div>
      <label class="field"
        ><span>Readings come from</span>
        <select v-model="choice.meter">
          <option v-for="(name, key) in METERS" :key :value="key">{{ name }}</option>
        </select>
      </label>
      <label v-if="choice.meter === 'scpi'" class="field"
        ><span>Analyser's address</span>
        <input
          v-model.trim="choice.address"
          required
          maxlength="300"
          placeholder="HOST:5025"
          :aria-invalid="wrong === 'address'"
        />
      </label>
      <p v-if="choice.radio === 'uhd'" class="note warning">
        The transmitter comes on at once. A cable from output to input needs at least 30 dB of attenuation.
      </p>
      <p v-else-if="choice.meter === 'scpi' || choice.meter === 'typed'" class="note">
        The virtual radio has no port that a real instrument could see.
      </p>
      <TaskStatus :task label="Opening the radio" />
      <button class="primary" title="O" :disabled="task.busy"><Power />Start the test tone</button>
    </form>
  </PanelCard>
</template>
