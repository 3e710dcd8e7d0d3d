<script setup lang="ts">
// Each change is saved at once, and the bench decodes its last input anew: that is the preview.
import { computed } from 'vue';
import {
  LOG_FIELDS,
  type LogField,
  type Mapping,
  MODEM_FORMATS,
  type ModemFormat,
  type ModemSetup,
} from '../../api/modems.ts';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';
import TypedField from './TypedField.vue';

const props = defineProps<{ setup: ModemSetup; locked: boolean; recognised: ModemFormat | null }>();
const emit = defineEmits<{ change: [changes: Partial<ModemSetup>] }>();

const COLUMNS: Partial<Record<LogField, string>> = {
  ...{ seq: 'Sequence', rssi: 'RSSI', time: 'Time', sender: 'Sender' },
  ...{ rssi2: 'RSSI, antenna 2', noise: 'Noise', fcsOk: 'Checksum good', received: 'Received' },
};
const SEPARATORS = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', ' ': 'Blanks' };
const BINARY: (ModemFormat | null)[] = ['pcap', 'esp32', 'cohda-llc', 'c2p'];

const format = computed(() => props.setup.format ?? props.recognised);
const mapping = computed(() => props.setup.mapping);
const map = (changes: Mapping): void => emit('change', { mapping: { ...mapping.value, ...changes } });
const choice = <Value,>(event: Event): Value | undefined =>
  ((event.target as HTMLSelectElement).value || undefined) as Value | undefined;

function setColumn(field: string, text: string): void {
  const others = Object.entries(mapping.value.columns ?? {}).filter(([each]) => each !== field);
  map({
    columns: Object.fromEntries(
      text ? [...others, [field, /^\d+$/.test(text) ? Number(text) : text]] : others,
    ),
  });
}

function setPattern(pattern: string): void {
  emit('change', { format: undefined, mapping: { ...mapping.value, pattern: pattern || undefined } });
}
</script>

<template>
  <PanelCard title="Decoding">
    <div class="scroll padded" :tabindex="locked ? 0 : undefined">
      <fieldset class="pairs" :disabled="locked">
        <label class="field wide">
          <span>Format</span>
          <select
            :value="setup.format ?? ''"
            @change="emit('change', { format: choice<ModemFormat>($event) })"
          >
            <option value="">
              {{ recognised && !setup.format ? `Recognised: ${MODEM_FORMATS[recognised]}` : 'Recognise it' }}
            </option>
            <option
              v-for="(title, id) in MODEM_FORMATS"
              :key="id"
              :value="id"
              :disabled="id === 'pattern' && !mapping.pattern"
            >
              {{ title }}
            </option>
          </select>
        </label>
        <TypedField
          class="wide"
          label="Sender under test"
          :value="setup.sender"
          fallback="The one heard most at first"
          @change="emit('change', { sender: $event || undefined })"
        />
        <NumberField
          label="Frames a second"
          :model-value="setup.framesPerSecond"
          fallback="Unknown"
          hint="That the sender sends. In a run, the scenario's is the default"
          @update:model-value="emit('change', { framesPerSecond: $event })"
        />
        <NumberField
          label="Window"
          unit="frames"
          :model-value="setup.windowFrames"
          @update:model-value="emit('change', { windowFrames: $event })"
        />
        <template v-if="!BINARY.includes(format)">
          <TypedField
            class="wide"
            label="Pattern of a line"
            :value="mapping.pattern"
            fallback="RX {seq} at {rssi} dBm"
            :title="`Fields: ${LOG_FIELDS.join(', ')}. {*} skips`"
            @change="setPattern"
          />
          <template v-if="!mapping.pattern && format !== 'cohda-fieldtest'">
            <h3 class="wide">Or columns, by name or number</h3>
            <TypedField
              v-for="(label, field) in COLUMNS"
              :key="field"
              :label="label ?? field"
              :value="mapping.columns?.[field]?.toString()"
              fallback="By its name"
              @change="setColumn(field, $event)"
            />
            <label class="field wide">
              <span>Separator</span>
              <select
                :value="mapping.separator ?? ''"
                @change="map({ separator: choice<Mapping['separator']>($event) })"
              >
                <option value="">Recognise it</option>
                <option v-for="(title, id) in SEPARATORS" :key="id" :value="id">{{ title }}</option>
              </select>
            </label>
          </template>
          <NumberField
            label="dB per unit"
            :model-value="mapping.dbPerUnit"
            :fallback="1"
            hint="0.5 for levels in half dB"
            @update:model-value="map({ dbPerUnit: $event })"
          />
          <NumberField
            label="“No value” level"
            :model-value="mapping.noValue?.[0]"
            fallback="None"
            hint="Levels of 0 and more, and of −127 and less, never count"
            @update:model-value="map({ noValue: $event === undefined ? undefined : [$event] })"
          />
          <NumberField
            label="Counter"
            unit="bits"
            :model-value="mapping.counterBits"
            fallback="By its wrap"
            @update:model-value="map({ counterBits: $event })"
          />
          <label class="field">
            <span>Time unit</span>
            <select
              :value="mapping.timeUnit ?? ''"
              @change="map({ timeUnit: choice<Mapping['timeUnit']>($event) })"
            >
              <option value="">Recognise it</option>
              <option v-for="unit in ['s', 'ms', 'us', 'ns']" :key="unit" :value="unit">
                {{ unit.replace('u', 'µ') }}
              </option>
            </select>
          </label>
        </template>
      </fieldset>
    </div>
  </PanelCard>
</template>

<style scoped>
fieldset {
  padding: 0;
}
</style>
