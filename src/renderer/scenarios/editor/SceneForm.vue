<script setup lang="ts">
import { ChevronLeft, ChevronRight, Trash2, X } from '@lucide/vue';
import { computed } from 'vue';
import { stepObject } from '../drawing/keys.ts';
import { useScene } from '../drawing/scene-store.ts';
import { KINDS, SCENE_LISTS, sceneSelection } from '../drawing/shapes.ts';
import type { Schema } from '../form/schema.ts';
import SchemaFields from '../form/SchemaFields.vue';
import { pathText } from './document.ts';

defineProps<{ schema: Schema }>();
const store = useScene();
const TITLES = {
  ...{ buildings: 'Buildings', vegetation: 'Vegetation', trees: 'Trees' },
  ...{ poles: 'Signs, lamps and signals', roads: 'Roads', vehicles: 'Vehicles' },
};

const chosen = computed(() => {
  const { selected } = store;
  if (!selected || selected.kind === 'antenna') return null;
  const { kind, path } = selected;
  const count = store.scene[kind].length.toLocaleString('en-US');
  return { kind, path, title: `${KINDS[kind].noun} ${Number(path[2]) + 1} of ${count}` };
});
</script>

<template>
  <template v-if="chosen">
    <div class="row whole">
      <h3 class="grow truncate" aria-live="polite">{{ chosen.title }}</h3>
      <button class="quiet" aria-label="Previous object" title="Previous object" @click="stepObject(-1)">
        <ChevronLeft />
      </button>
      <button class="quiet" aria-label="Next object" title="Next object" @click="stepObject(1)">
        <ChevronRight />
      </button>
      <button class="quiet" @click="store.remove(true)"><Trash2 />Delete</button>
      <button class="quiet" aria-label="Deselect" title="Deselect" @click="store.select(null)"><X /></button>
    </div>
    <SchemaFields
      :key="pathText(chosen.path)"
      :schema="store.schemaOf(chosen.kind)"
      :path="chosen.path"
      open
    />
  </template>
  <template v-else>
    <p class="muted whole">
      Select an object on the map to edit it, or draw one with the tools above the map.
    </p>
    <table class="whole" aria-label="Objects in the scene">
      <tbody>
        <tr v-for="list in SCENE_LISTS" :key="list">
          <th>{{ TITLES[list] }}</th>
          <td class="number">{{ store.scene[list].length.toLocaleString('en-US') }}</td>
          <td class="number">
            <button
              class="quiet"
              :aria-label="`Go through the ${TITLES[list].toLowerCase()}`"
              :disabled="store.scene[list].length === 0"
              @click="store.select(sceneSelection(list, 0))"
            >
              <ChevronRight />
            </button>
          </td>
        </tr>
      </tbody>
    </table>
    <SchemaFields :schema :path="['scene']" :skip="SCENE_LISTS" />
  </template>
</template>

<style scoped>
th,
td {
  padding: 2px 0;
}

td:last-child {
  width: 40px;
}
</style>
