<script setup lang="ts">
// On the Live screen: a USRP's levels during a run, and before one the radio that it will use.
import { computed } from 'vue';
import { amount } from '../../api/record-plots.ts';
import type { Level } from '../../api/run.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import ErrorNote from '../components/ErrorNote.vue';
import FigureStrip, { type StripFigure } from '../components/FigureStrip.vue';
import { useLive } from '../live/live-store.ts';
import { sentence } from './settings.ts';

const live = useLive();
const stored = useQuery(
  () => ({}),
  (input) => call('devices.setup', input),
);

const levelFigures = (side: string, { setDbm, measuredDbm, clipped }: Level): StripFigure[] => [
  {
    name: `${side}, set`,
    value: amount(setDbm, 1, 'dBm'),
    hint: "From the link budget, at the USRP's connector",
  },
  {
    ...{ name: `${side}, measured`, hint: 'The strongest burst of the last second. Clipping stays marked' },
    value: `${amount(measuredDbm, 1, 'dBm')}${clipped ? ', clipped' : ''}`,
    tone: clipped ? 'error' : undefined,
  },
];

const figures = computed((): StripFigure[] | undefined => {
  const levels = live.active ? live.status?.health?.levels : undefined;
  if (!levels) return undefined;
  const { overflows, underflows, fadedRegions } = levels;
  return [
    ...levelFigures('Input', levels.input),
    ...levelFigures('Output', levels.output),
    {
      name: 'Overflows / underflows',
      value: `${overflows} / ${underflows}`,
      tone: overflows + underflows > 0 ? 'error' : undefined,
    },
    {
      ...{
        name: 'Regions below resolution',
        value: amount(fadedRegions, 0),
        tone: fadedRegions > 0 ? 'warning' : undefined,
      },
      hint: 'Fades deeper than the output converter represents',
    },
  ];
});
</script>

<template>
  <FigureStrip v-if="figures" label="USRP levels" :figures />
  <template v-else-if="stored.data && stored.data.kind !== 'virtual' && !live.active">
    <ErrorNote
      v-if="stored.data.kind === 'uhd' && stored.data.budget.overload"
      :text="sentence(stored.data.budget.warnings[0])"
    />
    <p v-else class="note info truncate">The next run uses the radio {{ stored.data.setup.address }}</p>
  </template>
</template>

<style scoped>
p {
  flex: none;
}
</style>
