<script setup lang="ts">
import { PlugZap, RefreshCw } from '@lucide/vue';
import { computed, reactive, ref, shallowRef } from 'vue';
import {
  type Check,
  FPGA_ARGUMENT,
  type SetupView,
  USRP_SETTING_NAMES,
  type UsrpSettings,
  withoutFpga,
} from '../../api/devices.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import { useTask } from '../bench/task.ts';
import PanelCard from '../components/PanelCard.vue';
import TaskStatus from '../components/TaskStatus.vue';
import { notify } from '../shell/notices.ts';
import BudgetTable from './BudgetTable.vue';
import CheckTable from './CheckTable.vue';
import SettingFields from './SettingFields.vue';
import { problemOf, sentence } from './settings.ts';

type Kind = SetupView['kind'];

const KINDS: Record<Kind, { name: string; example: string; about: string }> = {
  virtual: {
    name: 'Virtual radio',
    example: '',
    about: 'Simulated, between the software modems. It needs no hardware.',
  },
  uhd: {
    name: 'USRP',
    example: 'uhd:addr=192.168.40.2',
    about: "UHD's device arguments. Real modems give the signal, into RX2 and out of TX/RX.",
  },
  udp: {
    name: 'UDP endpoint',
    example: 'udp://127.0.0.1:47800',
    about: 'Anything that takes the coefficient stream: an FPGA, or "fadebench radio".',
  },
  zmq: {
    ...{ name: 'Software radios over ZMQ', example: 'zmq:in=tcp://127.0.0.1:2000,out=tcp://127.0.0.1:2001' },
    about: "GNU Radio or srsRAN. in= is the sender's socket; the receiver connects to out=.",
  },
};
const [TUNING, CABLING] = [USRP_SETTING_NAMES.slice(0, 4), USRP_SETTING_NAMES.slice(4)];
/** The FPGA has a latency of its own. */
const FPGA_TUNING = TUNING.filter((name) => name !== 'latencyMs');

const kind = ref<Kind>('virtual');
const addresses = reactive<Record<Kind, string>>({ virtual: 'virtual', uhd: '', udp: '', zmq: '' });
const usrp = ref<Partial<UsrpSettings>>({});
const saved = ref<string>();
const radioChecks = shallowRef<Check[]>([]);
const machineChecks = shallowRef<Check[]>([]);
const [storing, checking] = [useTask(), useTask()];

const setup = computed(() => {
  const typed = addresses[kind.value].trim();
  const hasScheme = /^(virtual|udp:|uhd:|zmq:)/i.test(typed);
  return {
    address: hasScheme ? typed : `${kind.value}:${kind.value === 'udp' ? '//' : ''}${typed}`,
    usrp: usrp.value,
  };
});
/** The address alone holds it, so the choice and what is typed never differ. */
const onFpga = computed({
  get: () => withoutFpga(addresses.uhd) !== addresses.uhd,
  set(on) {
    const rest = withoutFpga(addresses.uhd);
    addresses.uhd = on ? `${rest},${FPGA_ARGUMENT}` : rest;
  },
});
const isValid = computed(() => USRP_SETTING_NAMES.every((name) => !problemOf(name, usrp.value[name])));
const isChanged = computed(() => saved.value !== undefined && saved.value !== JSON.stringify(setup.value));
const budget = useQuery(
  () => (kind.value === 'uhd' && isValid.value ? { usrp: usrp.value } : null),
  (input) => call('devices.budget', input),
);

function show(view: SetupView | undefined): boolean {
  if (!view) return false;
  [kind.value, addresses[view.kind], usrp.value] = [view.kind, view.setup.address, view.setup.usrp];
  saved.value = JSON.stringify(setup.value);
  radioChecks.value = [];
  return true;
}

const store = async (): Promise<boolean> => show(await storing.run(() => call('devices.save', setup.value)));

async function save(): Promise<void> {
  if (await store()) notify('The next run uses this radio.', 'good');
}

async function test(): Promise<void> {
  if (!(await store())) return;
  radioChecks.value = (await storing.run((options) => call('devices.check', { probe: true }, options))) ?? [];
}

async function checkMachine(): Promise<void> {
  machineChecks.value =
    (await checking.run((options) => call('devices.check', { probe: false }, options))) ?? [];
}

void storing.run(() => call('devices.setup', {})).then(show);
void checkMachine();
</script>

<template>
  <div class="screen scroll panes">
    <form class="stack" @submit.prevent="save">
      <PanelCard title="Radio">
        <template #tools><span v-if="isChanged" class="badge warning">Unsaved</span></template>
        <div class="stack padded">
          <div class="row choice">
            <label class="field">
              <span>Kind</span>
              <select v-model="kind" @change="radioChecks = []">
                <option v-for="({ name }, id) in KINDS" :key="id" :value="id">{{ name }}</option>
              </select>
            </label>
            <label v-if="kind !== 'virtual'" class="field grow">
              <span>Address</span>
              <input
                v-model="addresses[kind]"
                required
                spellcheck="false"
                :placeholder="KINDS[kind].example"
              />
            </label>
            <button class="primary" :disabled="!isValid">Save</button>
            <button v-if="kind !== 'virtual'" type="button" :disabled="!isValid" @click="test">
              <PlugZap />Save and test
            </button>
          </div>
          <p class="muted">{{ KINDS[kind].about }}</p>
          <template v-if="kind === 'uhd'">
            <div class="row choice">
              <label class="field"
                ><span>Convolution</span>
                <select v-model="onFpga" :disabled="addresses.uhd.trim() === ''">
                  <option :value="false">On this computer</option>
                  <option :value="true">On the USRP's FPGA</option>
                </select></label
              >
              <p class="muted grow beside">
                {{
                  onFpga
                    ? 'It needs an image with the Fadebench block, which has never run on hardware.'
                    : 'It works with the stock FPGA image.'
                }}
              </p>
            </div>
            <SettingFields v-model="usrp" :names="onFpga ? FPGA_TUNING : TUNING"
          /></template>
          <TaskStatus :task="storing" label="Working" />
        </div>
      </PanelCard>
      <PanelCard v-if="kind === 'uhd'" title="Link budget">
        <div class="stack padded">
          <SettingFields v-model="usrp" :names="CABLING" />
          <p
            v-for="(warning, i) in budget.data?.warnings"
            :key="warning"
            class="note"
            :class="budget.data?.overload && i === 0 ? 'error' : 'warning'"
            role="alert"
          >
            {{ sentence(warning) }}
          </p>
        </div>
        <BudgetTable v-if="budget.data" :budget="budget.data" />
      </PanelCard>
    </form>
    <div class="stack">
      <PanelCard v-if="radioChecks.length > 0" title="Test of the radio"
        ><CheckTable :checks="radioChecks"
      /></PanelCard>
      <PanelCard title="This machine">
        <template #tools
          ><button class="quiet" @click="checkMachine"><RefreshCw />Check again</button></template
        >
        <TaskStatus :task="checking" label="Checking" />
        <CheckTable :checks="machineChecks" />
      </PanelCard>
    </div>
  </div>
</template>

<style scoped>
.panes {
  display: grid;
  grid-template-columns: minmax(0, 1.7fr) minmax(0, 1fr);
  align-items: start;
}

.beside {
  padding-bottom: 6px;
}

.choice {
  align-items: end;
}
</style>
