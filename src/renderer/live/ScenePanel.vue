<script setup lang="ts">
import { LocateFixed } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { amount } from '../../api/record-plots.ts';
import type { Snapshot } from '../../api/records.ts';
import type { Point } from '../../api/scenario-ref.ts';
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import ErrorNote from '../components/ErrorNote.vue';
import PanelCard from '../components/PanelCard.vue';
import { MAP_COLORS, type MapColors } from '../map/draw-scenery.ts';
import MapView from '../map/MapView.vue';
import type { Camera, Viewport } from '../map/viewport.ts';
import { useApp } from '../shell/app-store.ts';
import { drawSnapshot } from './draw-snapshot.ts';

const props = defineProps<{ run: string; snapshot: Snapshot | null; error: string | null }>();

const SIGHTS: Partial<Record<string, [text: string, tone: string]>> = {
  clear: ['Line of sight', 'good'],
  vehicle: ['Behind a vehicle', 'warning'],
  foliage: ['Behind foliage', 'warning'],
  building: ['Behind a building', 'error'],
  indoors: ['Inside a building', 'error'],
};
/** The map stands still until an end is this near to its edge, or the ends have come much closer. */
const FOLLOW_MARGIN_M = { least: 15, made: 60 };

const app = useApp();
const scene = useQuery(
  () => props.run,
  (run) => call('records.scene', { run }),
);
const camera = ref<Camera | null>(null);
const focus = shallowRef<[Point, Point]>();
const sight = computed(() => SIGHTS[props.snapshot?.sight ?? '']);
const colors = computed(() => MAP_COLORS[app.theme]);

function boxRound({ tx, rx }: NonNullable<Snapshot['ends']>, marginM: number): [Point, Point] {
  return [
    [Math.min(tx[0], rx[0]) - marginM, Math.min(tx[1], rx[1]) - marginM],
    [Math.max(tx[0], rx[0]) + marginM, Math.max(tx[1], rx[1]) + marginM],
  ];
}

const sizeM = ([low, high]: [Point, Point]): number => Math.max(high[0] - low[0], high[1] - low[1]);

watch(
  () => props.snapshot?.ends,
  (ends) => {
    if (!ends) return;
    const [[low, high], old] = [boxRound(ends, FOLLOW_MARGIN_M.least), focus.value];
    const fits = old && [0, 1].every((axis) => low[axis] >= old[0][axis] && high[axis] <= old[1][axis]);
    const made = boxRound(ends, FOLLOW_MARGIN_M.made);
    if (!fits || sizeM(made) < sizeM(old) / 1.6) focus.value = made;
  },
  { immediate: true },
);

function overlay(context: CanvasRenderingContext2D, view: Viewport, palette: MapColors): void {
  if (props.snapshot) drawSnapshot(context, view, props.snapshot, palette);
}
</script>

<template>
  <PanelCard :title="snapshot && !snapshot.ends ? 'Strongest paths' : 'Map'">
    <template #tools>
      <button v-if="camera" class="quiet" @click="camera = null"><LocateFixed />Follow</button>
      <span v-if="sight" class="badge" :class="sight[1]">{{ sight[0] }}</span>
    </template>
    <ErrorNote v-if="error ?? scene.error" :text="error ?? scene.error" />
    <div v-else-if="snapshot && !snapshot.ends" class="scroll" tabindex="0">
      <table>
        <thead>
          <tr>
            <th class="number">Excess delay (ns)</th>
            <th class="number">Doppler (Hz)</th>
            <th class="number">Gain (dB)</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ delayNs, dopplerHz, gainDb }, i) in snapshot.rays" :key="i">
            <td v-for="(value, k) in [delayNs, dopplerHz, gainDb]" :key="k" class="number">
              {{ amount(value, 1) }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <MapView
      v-else-if="scene.data && focus"
      v-model:camera="camera"
      class="grow"
      label="The scene from above"
      :scene="scene.data"
      :focus
      :overlay
    >
      <div class="legend card row">
        <span :style="{ color: colors.ray }" aria-hidden="true">━</span>Strongest rays
        <span :style="{ color: colors.scatterer }" aria-hidden="true">⁘</span>Scatterers
      </div>
    </MapView>
    <p v-else class="muted padded">Building the scene…</p>
  </PanelCard>
</template>

<style scoped>
.legend {
  position: absolute;
  top: 8px;
  left: 8px;
  gap: 5px;
  padding: 1px 7px;
  font-size: 11px;
  pointer-events: none;
}
</style>
