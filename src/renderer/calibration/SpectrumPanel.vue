<script setup lang="ts">
import { computed } from 'vue';
import { type CalibrationView, linesOf } from '../../api/calibration.ts';
import { PLOT_MARGINS, PLOT_THEMES } from '../../api/plot-option.ts';
import type { Plot } from '../../api/plot.ts';
import PlotView from '../charts/PlotView.vue';
import EmptyState from '../components/EmptyState.vue';
import PanelCard from '../components/PanelCard.vue';
import { useApp } from '../shell/app-store.ts';
import { LINE_STYLES, megahertz, signed } from './lines.ts';

const props = defineProps<{ view: CalibrationView }>();
const app = useApp();

const LEVELS_DBC = { min: -120, max: 0 };
const { top, right, bottom, left } = PLOT_MARGINS;
const halfSpanMhz = computed(() => (props.view.setup.meter.kind === 'receiver' ? 3.5 : 2));

const plot = computed((): Plot => {
  const { offsetsHz = [], levelsDbc = [] } = props.view.reading?.spectrum ?? {};
  const label = `Offset from the LO at ${megahertz(props.view.plan.centreHz)}`;
  return {
    title: 'Spectrum',
    x: { label, unit: 'MHz', min: -halfSpanMhz.value, max: halfSpanMhz.value },
    y: { label: 'Level', unit: 'dBc', ...LEVELS_DBC },
    curves: [{ name: 'Level', x: offsetsHz.map((hz) => hz / 1e6), y: levelsDbc }],
  };
});

const markers = computed(() => {
  const { plan, reading } = props.view;
  if (!reading) return [];
  const theme = PLOT_THEMES[app.theme];
  const place = (hz: number, dbc: number, color: string): Record<string, string> => ({
    left: `${50 + (50 * (hz - plan.centreHz)) / 1e6 / halfSpanMhz.value}%`,
    top: `${100 * Math.min(1, Math.max(0, dbc / LEVELS_DBC.min))}%`,
    '--marker': color,
  });
  const { level, unit } = reading.tone;
  return [
    { name: `Tone ${signed(level)} ${unit}`, level: '', style: place(plan.toneHz, 0, theme.text) },
    ...linesOf(plan.linesHz).map(([line, hz]) => ({
      name: LINE_STYLES[line].name,
      level: `${signed(reading.dbc[line])} dBc`,
      style: place(hz, reading.dbc[line] ?? 0, theme.series[LINE_STYLES[line].color]),
    })),
  ];
});
</script>

<template>
  <PanelCard title="Spectrum">
    <template #tools
      ><span class="muted truncate">from {{ view.meter }}</span></template
    >
    <EmptyState v-if="view.reading && !view.reading.spectrum" title="No trace">
      The analyser is read by its markers only.
    </EmptyState>
    <div v-else class="grow frame">
      <PlotView class="plot" :plot />
      <div class="markers" :style="{ inset: `${top}px ${right}px ${bottom}px ${left}px` }">
        <div v-for="({ name, level, style }, i) in markers" :key="i" class="marker" :style>
          <div>{{ name }}</div>
          <b v-if="level">{{ level }}</b>
        </div>
      </div>
    </div>
  </PanelCard>
</template>

<style scoped>
.frame {
  position: relative;
}

.plot {
  height: 100%;
}

.markers,
.marker {
  position: absolute;
  pointer-events: none;
}

.marker {
  translate: -50% -100%;
  font-size: 0.85em;
  line-height: 1.2;
  text-align: center;
  white-space: nowrap;
}

.marker > * {
  display: block;
  background: color-mix(in srgb, var(--surface) 85%, transparent);
}

.marker::after {
  content: '';
  display: block;
  width: 0;
  margin: 1px auto 0;
  border: 5px solid transparent;
  border-top: 7px solid var(--marker);
  border-bottom: 0;
}
</style>
