<script setup lang="ts">
import { ArrowLeft, ArrowLeftRight, FileUp } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Point } from '../../../api/scenario-ref.ts';
import type { ImportRole } from '../../../api/scenarios.ts';
import EmptyState from '../../components/EmptyState.vue';
import ErrorNote from '../../components/ErrorNote.vue';
import FileChoice from '../../components/FileChoice.vue';
import PanelCard from '../../components/PanelCard.vue';
import TaskStatus from '../../components/TaskStatus.vue';
import TitleBar from '../../components/TitleBar.vue';
import type { MapColors } from '../../map/draw-scenery.ts';
import MapView from '../../map/MapView.vue';
import type { Viewport } from '../../map/viewport.ts';
import { go } from '../../shell/route.ts';
import { END_NAMES, type End, ENDS, drawEnd, drawWay } from '../drawing/marks.ts';
import { nearestVehicle, placeAt } from '../drawing/shapes.ts';
import { useEditor } from '../editor/editor-store.ts';
import { useSchema } from '../form/schema-store.ts';
import { useOpening } from '../opening-store.ts';
import { sharedS, useImport } from './import-store.ts';

const EXTENSIONS = ['osm', 'xml', 'geojson', 'json', 'gz'];
const SLOTS: { role: ImportRole; title: string; hint: string }[] = [
  { role: 'map', title: 'Map', hint: 'OSM, GeoJSON or SUMO polygons' },
  { role: 'traffic', title: 'Trace', hint: 'SUMO FCD; required' },
  { role: 'net', title: 'Network', hint: 'Places a trace in metres' },
  { role: 'routes', title: 'Routes', hint: 'Gives the vehicles’ sizes' },
];

const [store, opening, editor, schema] = [useImport(), useOpening(), useEditor(), useSchema()];
const { choice, files, task } = store;
const nextEnd = ref<End>('tx');
let pixelM = 1;

const meeting = computed(() => {
  const [tx, rx] = ENDS.map((end) => store.preview?.vehicles.find(({ id }) => id === choice[end]));
  if (!tx || !rx || tx === rx) return { problem: 'Choose two different vehicles.' };
  if (sharedS(tx, rx) <= 0) return { problem: 'These two never exist at the same time.' };
  return { startS: Math.max(tx.startS, rx.startS), durationS: Number(sharedS(tx, rx).toFixed(3)) };
});

function pickEnd(point: Point): void {
  const vehicles = store.preview?.scene.vehicles ?? [];
  const vehicle = vehicles[nearestVehicle(vehicles, point, 10 * pixelM)];
  if (!vehicle) return;
  choice[nextEnd.value] = vehicle.id;
  nextEnd.value = nextEnd.value === 'tx' ? 'rx' : 'tx';
}

function overlay(context: CanvasRenderingContext2D, view: Viewport, colors: MapColors): void {
  pixelM = 1 / view.scale;
  for (const end of ENDS) {
    const vehicle = store.preview?.scene.vehicles.find(({ id }) => id === choice[end]);
    if (!vehicle) continue;
    drawWay(context, view, vehicle, colors[end]);
    drawEnd(context, view, colors, end, placeAt(vehicle, meeting.value.startS ?? -Infinity).position);
  }
}

async function create(): Promise<void> {
  const made = await store.create();
  // No file holds it yet, so it counts as unsaved.
  if (made && (await opening.open(made.id))) editor.saved = null;
}
</script>

<template>
  <div class="screen">
    <TitleBar title="Import a map and a trace">
      <template #back>
        <button @click="go('scenarios')"><ArrowLeft />Gallery</button>
      </template>
    </TitleBar>
    <div class="columns main-first grow">
      <PanelCard title="Preview">
        <template #tools>
          <span v-if="store.preview" class="muted truncate">
            {{ store.preview.facts.join(' · ') }}. Click a route to make it the
            {{ END_NAMES[nextEnd].toLowerCase() }}.
          </span>
        </template>
        <MapView
          v-if="store.preview"
          class="grow"
          label="Preview of the import"
          :scene="store.preview.scene"
          :overlay
          @pick="pickEnd"
        />
        <EmptyState v-else-if="task.busy" title="Reading the files" :icon="FileUp" />
        <EmptyState v-else-if="files.traffic" title="No preview" :icon="FileUp">
          {{
            task.error
              ? 'The files could not be imported; the reason is beside them.'
              : 'The reading was cancelled.'
          }}
          <template #actions><button @click="store.refresh">Read again</button></template>
        </EmptyState>
        <EmptyState
          v-else
          :title="files.map ? 'Now add a trace' : 'Drop a map and a trace here'"
          :icon="FileUp"
        >
          Each file is known by its content. SUMO writes a trace with <code>--fcd-output</code>.
        </EmptyState>
      </PanelCard>
      <form class="card side" aria-label="Import" @submit.prevent="create">
        <div class="scroll grow stack padded">
          <div class="pairs">
            <FileChoice
              v-for="{ role, title, hint } in SLOTS"
              :key="role"
              :model-value="files[role]"
              :label="title"
              :empty="hint"
              class="wide"
              :extensions="EXTENSIONS"
              @update:model-value="store.choose(role, $event)"
            />
          </div>
          <TaskStatus :task label="Importing" />
          <template v-if="store.preview">
            <hr />
            <div class="row ends">
              <label v-for="end in ENDS" :key="end" class="field grow">
                <span>{{ END_NAMES[end] }}</span>
                <select v-model="choice[end]" :aria-invalid="Boolean(meeting.problem)">
                  <option v-for="{ id, kind, startS, endS } in store.preview.vehicles" :key="id" :value="id">
                    {{ id }} ({{ kind === 'person' ? 'person, ' : '' }}{{ startS }}–{{ endS }} s)
                  </option>
                </select>
              </label>
              <button
                type="button"
                aria-label="Swap the ends"
                title="Swap the ends"
                @click="[choice.tx, choice.rx] = [choice.rx, choice.tx]"
              >
                <ArrowLeftRight />
              </button>
            </div>
            <ErrorNote v-if="meeting.problem" :text="meeting.problem" />
            <p v-else class="muted">Both exist for {{ meeting.durationS }} s, from {{ meeting.startS }} s.</p>
            <div class="pairs">
              <label class="field"><span>Name</span><input v-model="choice.name" maxlength="200" /></label>
              <label class="field">
                <span>Environment</span>
                <select v-model="choice.environment">
                  <option v-for="name in schema.environments" :key="name">{{ name }}</option>
                </select>
              </label>
            </div>
            <template v-if="store.preview.warnings.length > 0">
              <h3>Warnings ({{ store.preview.warnings.length }})</h3>
              <p v-for="warning in store.preview.warnings" :key="warning" class="note warning">
                {{ warning }}
              </p>
            </template>
          </template>
        </div>
        <div class="padded foot">
          <button class="primary" :disabled="task.busy || !store.preview || Boolean(meeting.problem)">
            Create the scenario
          </button>
        </div>
      </form>
    </div>
  </div>
</template>

<style scoped>
.side {
  display: flex;
  flex-direction: column;
}

code {
  white-space: nowrap;
}

hr {
  width: 100%;
  margin: 0;
  border: 0;
  border-top: 1px solid var(--border);
}

.ends {
  align-items: end;
}

.foot {
  display: grid;
  border-top: 1px solid var(--border);
}
</style>
