<script setup lang="ts">
import { reactive, ref, watch } from 'vue';
import { frontEndSchema, type FrontEndSetting } from '../../api/calibration.ts';
import { call, messageOf } from '../bench/call.ts';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';

const props = defineProps<{ stored: FrontEndSetting }>();
const setting = reactive<Partial<FrontEndSetting>>({ ...props.stored });
const error = ref<string | null>(null);

watch(setting, async () => {
  const { data } = frontEndSchema.safeParse(setting);
  const problem = data
    ? await call('calibration.setFrontEnd', data).then(() => null, messageOf)
    : 'the seed must be a whole number, and the IF within ±100 MHz';
  error.value = problem && `Not saved: ${problem}`;
});
</script>

<template>
  <PanelCard title="The virtual radio in runs">
    <div class="stack padded">
      <label class="row"
        ><input v-model="setting.enabled" type="checkbox" />Use its impaired front end, with its
        profile</label
      >
      <div class="row fields">
        <NumberField v-model="setting.seed" class="grow" label="Seed in runs" :disabled="!setting.enabled" />
        <NumberField
          v-model="setting.ifHz"
          class="grow"
          label="IF in runs"
          unit="MHz"
          :scale="1e6"
          :disabled="!setting.enabled"
        />
      </div>
      <p v-if="error" class="note error" role="alert">{{ error }}</p>
    </div>
  </PanelCard>
</template>

<style scoped>
.fields {
  align-items: start;
}
</style>
