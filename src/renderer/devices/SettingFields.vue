<script setup lang="ts">
import { USRP_SETTINGS, type UsrpSetting, type UsrpSettings } from '../../api/devices.ts';
import NumberField from '../components/NumberField.vue';
import { problemOf } from './settings.ts';

defineProps<{ names: UsrpSetting[] }>();
const settings = defineModel<Partial<UsrpSettings>>({ required: true });

const HINTS: Partial<Record<UsrpSetting, string>> = {
  ifMhz: "The LO lies this far above the carrier, which keeps its leakage out of the modem's channel",
  latencyMs: 'From input to output. A longer one lets the host stall for longer',
  rxFullScaleDbm: 'The level at the input that is 0 dBFS, at a gain of 0 dB',
  txFullScaleDbm: 'The level at the output for 0 dBFS, at a gain of 0 dB',
};
</script>

<template>
  <div class="settings">
    <NumberField
      v-for="name in names"
      :key="name"
      :model-value="settings[name]"
      :label="USRP_SETTINGS[name].label"
      :unit="USRP_SETTINGS[name].unit"
      :fallback="USRP_SETTINGS[name].initial"
      :hint="HINTS[name]"
      :error="problemOf(name, settings[name])"
      @update:model-value="settings = { ...settings, [name]: $event }"
    />
  </div>
</template>

<style scoped>
.settings {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(160px, 1fr));
  gap: 8px var(--gap);
}
</style>
