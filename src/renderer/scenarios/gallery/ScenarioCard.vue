<script setup lang="ts">
import { FileWarning, Pencil, Play } from '@lucide/vue';
import { computed } from 'vue';
import type { Point } from '../../../api/scenario-ref.ts';
import type { ScenarioEntry, ScenarioPreview } from '../../../api/scenarios.ts';
import type { MapColors } from '../../map/draw-scenery.ts';
import MapView from '../../map/MapView.vue';
import { fitted, pointsOfInterest, type Viewport } from '../../map/viewport.ts';
import { drawEnd, drawWay } from '../drawing/marks.ts';
import TapsPicture from '../TapsPicture.vue';

const { entry, preview } = defineProps<{ entry: ScenarioEntry; preview?: ScenarioPreview }>();
defineEmits<{ run: [name: string]; edit: [] }>();

const summary = computed(() => preview?.summary ?? entry.summary);
const name = computed(() => summary.value?.name ?? entry.file);
/** Without the folder, so that the line and the cause fit. */
const error = computed(() => {
  const message = summary.value?.error;
  return message?.slice(Math.max(0, message.indexOf(entry.file)));
});
/** With room above and below for the ends' names. */
const focus = computed((): Point[] => {
  if (!preview?.scene) return [];
  const points = [...pointsOfInterest(preview.scene), ...preview.ends.map((end) => end.position)];
  const middle = fitted(points, { width: 1, height: 1 });
  return points.map(([x, y]) => [x, middle.y + 1.3 * (y - middle.y)]);
});

function overlay(context: CanvasRenderingContext2D, view: Viewport, colors: MapColors): void {
  for (const { end, position } of preview?.ends ?? []) {
    const carrier = preview?.scene?.vehicles.find(
      ({ waypoints: [[, x, y]] }) => x === position[0] && y === position[1],
    );
    if (carrier) drawWay(context, view, carrier, colors[end]);
    drawEnd(context, view, colors, end, position);
  }
}
</script>

<template>
  <article class="card" :aria-label="name">
    <div v-if="error" class="picture note error broken" :title="summary?.error ?? ''">
      <FileWarning /><span>{{ error }}</span>
    </div>
    <MapView
      v-else-if="preview?.scene"
      class="picture"
      still
      :scene="preview.scene"
      :focus
      :overlay
      :label="`Map of ${name}`"
      @click="$emit('edit')"
    />
    <TapsPicture
      v-else
      class="picture"
      still
      :taps="preview?.taps ?? []"
      :label="`Delay profile of ${name}`"
      @click="$emit('edit')"
    />
    <div class="words">
      <h3 class="truncate" :title="name">{{ name }}</h3>
      <p v-if="entry.origin !== 'bundled'" class="muted truncate" :title="entry.file">{{ entry.file }}</p>
      <p class="muted description" :title="summary?.description">{{ summary?.description }}</p>
      <p class="muted truncate facts">{{ summary?.facts.join(' · ') ?? 'Reading…' }}</p>
      <div class="row">
        <button :aria-label="`Run ${name}`" :disabled="Boolean(error)" @click="$emit('run', name)">
          <Play />Run
        </button>
        <button :aria-label="`Edit ${name}`" @click="$emit('edit')"><Pencil />Edit</button>
      </div>
    </div>
  </article>
</template>

<style scoped>
article {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.picture {
  flex: none;
  aspect-ratio: 2.1;
  overflow: hidden;
  border-bottom: 1px solid var(--border);
  border-radius: 0;
}

.picture:not(.broken) {
  background: var(--raised);
  cursor: pointer;
}

.broken {
  display: flex;
  gap: 8px;
}

.words {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 3px;
  padding: 8px var(--gap) var(--gap);
}

.description {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
  overflow-wrap: anywhere;
}

.facts {
  margin: auto 0 4px;
  font-size: 0.92em;
}
</style>
