<script setup lang="ts">
// Power against delay, as stems. `still` leaves out the axes, for a thumbnail.
import { computed, useTemplateRef } from 'vue';
import type { Tap } from '../../api/scenarios.ts';
import { roundStep } from '../../api/ticks.ts';
import { useSize } from '../components/size.ts';

const { taps, still } = defineProps<{ taps: Tap[]; label: string; still?: boolean }>();
const size = useSize(useTemplateRef('frame'));
const MAX_RANGE_DB = 80;

function ticksOver(low: number, high: number, count: number): number[] {
  const step = roundStep((high - low) / count);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

const chart = computed(() => {
  const [delays, powers] = [taps.map((tap) => tap.delayNs), taps.map((tap) => tap.powerDb)];
  const [earliestNs, peakDb] = [Math.min(...delays), Math.max(...powers)];
  const xs = ticksOver(earliestNs, Math.max(earliestNs + 100, ...delays), 5);
  const ys = ticksOver(Math.max(peakDb - MAX_RANGE_DB, Math.min(...powers) - 10), peakDb + 1, 3);
  const [left, top] = [still ? 10 : 62, 14];
  const [right, bottom] = [size.width - (still ? 10 : 24), size.height - (still ? 22 : 42)];
  const share = (value: number, ticks: number[]): number =>
    Math.max(0, (value - ticks[0]) / (ticks[ticks.length - 1] - ticks[0]));
  const x = (delayNs: number): number => left + 12 + share(delayNs, xs) * (right - left - 24);
  const y = (powerDb: number): number => bottom - share(powerDb, ys) * (bottom - top);
  return { xs, ys, x, y, left, right, top, bottom };
});
</script>

<template>
  <div ref="frame" class="picture" role="img" :aria-label="label">
    <svg v-if="taps.length > 0 && size.width > 0" aria-hidden="true">
      <g v-for="tick in chart.ys" :key="tick" :transform="`translate(0 ${chart.y(tick)})`">
        <line class="rule" :x1="chart.left" :x2="chart.right" />
        <text v-if="!still" :x="chart.left - 6" y="4" text-anchor="end">{{ tick }}</text>
      </g>
      <text
        v-for="tick in still ? [chart.xs[0], chart.xs[chart.xs.length - 1]] : chart.xs"
        :key="tick"
        :x="chart.x(tick)"
        :y="chart.bottom + 15"
        :text-anchor="still && tick > chart.xs[0] ? 'end' : 'middle'"
      >
        {{ tick }}{{ still && tick > chart.xs[0] ? ' ns' : '' }}
      </text>
      <template v-if="!still">
        <text :x="(chart.left + chart.right) / 2" :y="chart.bottom + 33" text-anchor="middle">
          Delay (ns)
        </text>
        <text :transform="`translate(18 ${(chart.top + chart.bottom) / 2}) rotate(-90)`" text-anchor="middle">
          Mean gain (dB)
        </text>
      </template>
      <g v-for="{ delayNs, powerDb } in taps" :key="delayNs" :transform="`translate(${chart.x(delayNs)})`">
        <title>{{ delayNs }} ns, {{ powerDb.toFixed(1) }} dB</title>
        <line class="stem" :y1="chart.bottom" :y2="chart.y(powerDb)" />
        <circle :cy="chart.y(powerDb)" :r="still ? 2.5 : 4" />
      </g>
    </svg>
  </div>
</template>

<style scoped>
.picture {
  position: relative;
}

svg {
  position: absolute;
  width: 100%;
  height: 100%;
}

text {
  fill: var(--muted);
  font-size: 0.88em;
}

.rule {
  stroke: var(--border);
}

.stem {
  stroke: var(--accent);
  stroke-width: 1.5;
}

circle {
  fill: var(--accent);
}
</style>
