<script setup lang="ts">
import { CircleX, Info, TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import { amount } from '../../api/record-plots.ts';
import type { RunEvent } from '../../api/run.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import PanelCard from '../components/PanelCard.vue';

/** It asks again whenever `revision` changes. */
const props = defineProps<{
  run: string;
  revision: unknown;
  startS: number;
  untilS: number;
  namesLinks: boolean;
}>();

const ICONS = { info: Info, warning: TriangleAlert, error: CircleX };
const MAX_SHOWN = 200;
/** An event is stamped at a region's edge, a little after the last frame. */
const SLACK_S = 0.05;

let known = { total: 0, events: [] as RunEvent[] };
const query = useQuery(
  () => ({ revision: props.revision }),
  async (): Promise<{ total: number; events: RunEvent[] }> => {
    const { total, events } = await call('records.events', { run: props.run, after: known.total });
    if (events.length > 0) known = { total, events: [...known.events, ...events].slice(-MAX_SHOWN) };
    return known;
  },
);
const shown = computed(() => {
  const { total = 0, events = [] } = query.data ?? {};
  const numbered = events.map((event, i) => ({ ...event, key: total - events.length + i }));
  return numbered.filter(({ elapsedS }) => props.startS + elapsedS <= props.untilS + SLACK_S).reverse();
});
</script>

<template>
  <PanelCard title="Events">
    <template #tools>
      <span v-if="(query.data?.total ?? 0) > MAX_SHOWN" class="muted"
        >newest {{ MAX_SHOWN }} of {{ query.data?.total }}</span
      >
    </template>
    <ol class="scroll grow" tabindex="0" aria-label="Events, newest first">
      <li v-for="{ key, severity, elapsedS, link, message } in shown" :key :class="severity">
        <component :is="ICONS[severity]" role="img" :aria-label="severity" />
        <span class="muted time">{{ amount(startS + elapsedS, 2, 's') }}</span>
        <span>{{ namesLinks && link !== undefined ? `${link}: ` : '' }}{{ message }}</span>
      </li>
    </ol>
  </PanelCard>
</template>

<style scoped>
ol {
  margin: 0;
  padding: 2px 0;
  outline-offset: -2px;
  list-style: none;
}

li {
  display: flex;
  gap: 7px;
  padding: 3px var(--gap);
  overflow-wrap: anywhere;
}

.time {
  flex: none;
  min-width: 48px;
  text-align: right;
}

svg {
  margin-top: 1px;
  color: var(--muted);
}

.warning svg {
  color: var(--warning);
}

.error svg {
  color: var(--error);
}
</style>
