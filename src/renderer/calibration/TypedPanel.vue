<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import { type CalibrationView, linesOf, type PerLine } from '../../api/calibration.ts';
import { call } from '../bench/call.ts';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';
import { LINE_STYLES, megahertz } from './lines.ts';
import type { Session } from './use-session.ts';

const props = defineProps<{ session: Session; view: CalibrationView }>();
const form = useTemplateRef('form');
const tone = ref<number>();
const levels = ref<PerLine<number>>({});
const follow = ref(true);
const tried = ref(false);
const lines = computed(() => linesOf(props.view.plan.linesHz));

const missing = (level: number | undefined): string | null =>
  tried.value && level === undefined ? 'Type the level.' : null;

async function record(): Promise<void> {
  const { session } = props;
  const typed = { tone: tone.value ?? NaN, lines: { ...levels.value } };
  tried.value = tone.value === undefined || lines.value.some(([line]) => levels.value[line] === undefined);
  if (tried.value || !(await session.act(() => call('calibration.enter', typed)))) return;
  levels.value = {};
  if (follow.value && session.view?.suggestion) session.adjust(session.view.suggestion);
  form.value?.querySelectorAll('input')[1].focus();
}
</script>

<template>
  <PanelCard title="Reading from your instrument">
    <form ref="form" class="stack padded scroll" @submit.prevent="record">
      <p class="muted">
        Centre a spectrum analyser on {{ megahertz(view.plan.centreHz) }} with a span of 4 MHz, and type the
        three levels for the present setting.
      </p>
      <div class="fields">
        <NumberField
          v-model="tone"
          :label="`Tone, ${megahertz(view.plan.toneHz)}`"
          unit="dBm"
          :error="missing(tone)"
        />
        <NumberField
          v-for="[line, hz] in lines"
          :key="line"
          v-model="levels[line]"
          :label="`${LINE_STYLES[line].name}, ${megahertz(hz)}`"
          unit="dBm"
          :error="missing(levels[line])"
        />
      </div>
      <div class="row">
        <button class="primary">Record</button>
        <label class="row"><input v-model="follow" type="checkbox" />Then go to the suggested setting</label>
      </div>
      <p class="muted">
        Every fourth suggestion is a fitted minimum. The three between are probes, and read higher.
      </p>
    </form>
  </PanelCard>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: var(--gap);
}
</style>
