<script setup lang="ts">
// RSSI and PER of one link or several. The bench reduces the frames to about a point a pixel.
import { computed, ref, useTemplateRef, watch } from 'vue';
import { type Against, receptionPlots } from '../../api/record-plots.ts';
import { MAX_BINS } from '../../api/records.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import ErrorNote from '../components/ErrorNote.vue';
import { useSize } from '../components/size.ts';
import PlotView from './PlotView.vue';
import RangeSurface, { type Range } from './RangeSurface.vue';

export interface ChartedLink {
  run: string;
  link: number;
  name: string;
}

const props = defineProps<{
  links: ChartedLink[];
  against: Against;
  /** Run time: all of it, and what is shown until the user zooms. */
  domain: Range;
  window?: Range;
  /** Nothing later is drawn. */
  untilS?: number;
  selects?: 'always' | 'shift';
}>();
const zoom = defineModel<Range | null>('zoom', { default: null });
const selection = defineModel<Range | null>('selection', { default: null });

const size = useSize(useTemplateRef('frame'));
const inTime = computed(() => props.against === 'time');
const times = computed(() => zoom.value ?? props.window ?? props.domain);
const distanceZoom = ref<Range | null>(null);

const query = useQuery(
  () => {
    const [fromS, toS] = (!inTime.value && selection.value) || times.value;
    const bins = Math.min(MAX_BINS, Math.max(100, Math.round(size.width / Math.sqrt(props.links.length))));
    const asked = { fromS, toS: Math.min(toS, props.untilS ?? Infinity), against: props.against, bins };
    return size.width > 0 ? { links: props.links, asked } : null;
  },
  async ({ links, asked }) => ({
    against: asked.against,
    runs: await Promise.all(
      links.map(async ({ name, run, link }) => ({
        name,
        series: await call('records.series', { run, link, ...asked }),
      })),
    ),
  }),
);

const runs = computed(() => (query.data?.against === props.against ? query.data.runs : []));
const distances = computed<Range>(() => {
  const all = runs.value
    .flatMap(({ series }) => [series.x[0], series.x.at(-1)])
    .filter((x) => x !== undefined);
  return all.length > 0
    ? [10 * Math.floor(Math.min(...all) / 10), 10 * Math.floor(Math.max(...all) / 10) + 10]
    : [0, 100];
});
const shown = computed(() => (inTime.value ? times.value : (distanceZoom.value ?? distances.value)));
const plots = computed(() =>
  receptionPlots(runs.value, props.against, { min: shown.value[0], max: shown.value[1] }),
);
const isEmpty = computed(
  () => runs.value.length > 0 && runs.value.every(({ series }) => series.x.length === 0),
);
watch(inTime, () => (distanceZoom.value = null));
</script>

<template>
  <div ref="frame" class="charts grow">
    <RangeSurface
      class="grow"
      label="RSSI and PER. Arrow keys pan, plus and minus zoom."
      :domain="inTime ? domain : distances"
      :shown
      :selection="inTime ? selection : null"
      :selects="inTime ? selects : undefined"
      :cursor="inTime ? untilS : undefined"
      @show="inTime ? (zoom = $event) : (distanceZoom = $event)"
      @select="selection = $event"
    >
      <PlotView class="levels" :plot="plots[0]" without="x-title" />
      <PlotView class="errors" :plot="plots[1]" without="legend" />
    </RangeSurface>
    <ErrorNote v-if="query.error" :text="query.error" />
    <p v-else-if="isEmpty && inTime && (untilS ?? Infinity) > times[0] + 1" class="note">
      No frames in this range. With a radio other than the virtual one, they come from the receivers on the
      Modems screen.
    </p>
    <p v-else-if="isEmpty && !inTime" class="note">
      No frame in this range has a distance; only geometric channels have one.
    </p>
  </div>
</template>

<style scoped>
.charts {
  position: relative;
  display: flex;
  flex-direction: column;
  margin-top: 4px;
}

.levels {
  flex: 2 1 36px;
}

.errors {
  flex: 1 1 48px;
}

.note {
  position: absolute;
  inset: 30% 15% auto;
  text-align: center;
}
</style>
