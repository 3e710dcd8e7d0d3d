<script setup lang="ts">
import { ref } from 'vue';
import { type Sweep, sweepSchema } from '../../api/calibration.ts';
import ModalDialog from '../components/ModalDialog.vue';
import NumberField from '../components/NumberField.vue';

const { carrierHz } = defineProps<{ carrierHz: number }>();
const emit = defineEmits<{ close: []; start: [sweep: Sweep] }>();
const range = ref<Partial<Sweep>>({ fromHz: carrierHz - 40e6, toHz: carrierHz + 20e6, stepHz: 10e6 });
const wrong = ref<PropertyKey>();

const FIELDS = { fromHz: 'From', toHz: 'To', stepHz: 'Step' };

function start(): void {
  const { data, error } = sweepSchema.safeParse(range.value);
  wrong.value = error?.issues[0].path[0] ?? (data && data.toHz < data.fromHz ? 'toHz' : undefined);
  if (data && !wrong.value) emit('start', data);
}
</script>

<template>
  <ModalDialog title="Sweep carriers" @close="emit('close')" @submit="start">
    <p class="muted">Each carrier is calibrated automatically, and saved in the profile at once.</p>
    <div class="row fields">
      <NumberField
        v-for="(label, key) in FIELDS"
        :key
        v-model="range[key]"
        :label
        unit="MHz"
        :scale="1e6"
        :error="wrong === key ? 'Out of range.' : null"
      />
    </div>
    <template #actions><button class="primary">Start</button></template>
  </ModalDialog>
</template>

<style scoped>
.fields {
  align-items: start;
}
</style>
