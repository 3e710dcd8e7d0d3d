<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import { PLOT_THEMES } from '../../api/plot-option.ts';
import { STATISTICS_COLUMNS } from '../../api/record-plots.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import type { Range } from '../charts/RangeSurface.vue';
import type { ChartedLink } from '../charts/ReceptionCharts.vue';
import ErrorNote from '../components/ErrorNote.vue';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';
import { useApp } from '../shell/app-store.ts';

const props = defineProps<{ links: ChartedLink[]; domain: Range }>();
const selection = defineModel<Range | null>({ required: true });

const app = useApp();
const palette = computed(() => PLOT_THEMES[app.theme].series);
const query = useQuery(
  () => ({
    links: props.links,
    fromS: selection.value?.[0],
    toS: selection.value?.[1],
    domain: props.domain,
  }),
  ({ links, fromS, toS }) =>
    Promise.all(
      links.map(async ({ name, run, link }) => ({
        name,
        statistics: await call('records.statistics', { run, link, fromS, toS }),
      })),
    ),
);

function setEnd(end: 0 | 1, timeS: number | undefined): void {
  const ends = (selection.value ?? props.domain).with(end, timeS ?? props.domain[end]);
  selection.value = [Math.min(...ends), Math.max(...ends)];
}
</script>

<template>
  <PanelCard class="statistics" :title="selection ? 'Statistics of the selection' : 'Statistics'">
    <template #tools>
      <NumberField
        class="end"
        label="From"
        unit="s"
        :model-value="selection?.[0]"
        :fallback="domain[0].toFixed(2)"
        @update:model-value="setEnd(0, $event)"
      />
      <NumberField
        class="end"
        label="To"
        unit="s"
        :model-value="selection?.[1]"
        :fallback="domain[1].toFixed(2)"
        @update:model-value="setEnd(1, $event)"
      />
      <button
        class="quiet"
        :disabled="!selection"
        aria-label="Clear the selection"
        title="Clear the selection"
        @click="selection = null"
      >
        <X />
      </button>
    </template>
    <ErrorNote v-if="query.error" :text="query.error" />
    <div v-else class="scroll" tabindex="0">
      <table>
        <thead>
          <tr>
            <th>Run</th>
            <th v-for="[title] in STATISTICS_COLUMNS" :key="title" class="number">{{ title }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ name, statistics }, i) in query.data" :key="i">
            <th scope="row" class="truncate" :title="name">
              <i :style="{ background: palette[i % palette.length] }" />{{ name }}
            </th>
            <td v-for="[title, show] in STATISTICS_COLUMNS" :key="title" class="number">
              {{ show(statistics) }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </PanelCard>
</template>

<style scoped>
.statistics {
  flex: none;
  max-height: 32%;
}

.end {
  display: flex;
  align-items: center;
  gap: 6px;
  margin-left: 8px;
}

.end :deep(input) {
  width: 90px;
  min-height: 26px;
  padding-block: 1px;
}

th,
td {
  padding-inline: 0 var(--gap);
}

th:first-child {
  width: 100%;
  max-width: 0;
  padding-left: var(--gap);
}

.number {
  padding-left: 4px;
}

i {
  display: inline-block;
  width: 10px;
  height: 10px;
  margin-right: 6px;
  border-radius: 2px;
}
</style>
