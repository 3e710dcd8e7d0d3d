<script setup lang="ts">
import { reactive, ref, watch } from 'vue';
import { frontEndSchema, type FrontEndSetting } from '../../api/calibration.ts';
import { call, messageOf } from '../bench/call.ts';
import ErrorNote from '../components/ErrorNote.vue';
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
      <div class="pairs">
        <NumberField v-model="setting.seed" label="Seed in runs" :disabled="!setting.enabled" />
        <NumberField
          v-model="setting.ifHz"
          label="IF in runs"
          unit="MHz"
          :scale="1e6"
          :disabled="!setting.enabled"
        />
      </div>
      <ErrorNote :text="error" />
    </div>
  </PanelCard>
</template>
