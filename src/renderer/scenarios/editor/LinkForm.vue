<script setup lang="ts">
import { CopyPlus, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { KeyPath } from '../../../api/scenarios.ts';
import { ENDS } from '../drawing/marks.ts';
import { useScene } from '../drawing/scene-store.ts';
import FieldGroup from '../form/FieldGroup.vue';
import { useSchema } from '../form/schema-store.ts';
import { variantsOf } from '../form/schema.ts';
import SchemaField from '../form/SchemaField.vue';
import SchemaFields from '../form/SchemaFields.vue';
import VariantFields from '../form/VariantFields.vue';
import AntennaFields from './AntennaFields.vue';
import { freeId, type Values } from './document.ts';
import { useEditor } from './editor-store.ts';

/** `elsewhere` names the channel's keys that the main pane shows. */
defineProps<{ elsewhere: string[] }>();
const [editor, schema, store] = [useEditor(), useSchema(), useScene()];
const path = computed(() => ['links', editor.link]);
const fields = computed(() => schema.link.properties ?? {});
const isFull = computed(() => editor.links.length >= (schema.root?.properties?.links.maxItems ?? Infinity));

function addLink(): void {
  const index = editor.links.length;
  editor.set(['links', index], { ...editor.links[editor.link], id: freeId(editor.links, 'link') });
  editor.link = index;
}

/** Only the geometric model has antennas, so they come and go with it. */
function changeModel(channel: unknown): void {
  const antennas = ENDS.map((end, i): [KeyPath, unknown] => {
    const vehicle = store.scene.vehicles.at(i)?.id;
    const antenna = editor.links[editor.link][end] ?? (vehicle ? { vehicle } : { position: [50 * i, 10] });
    return [[...path.value, end], (channel as Values).model === 'geometric' ? antenna : undefined];
  });
  editor.change([[...path.value, 'channel'], channel], ...antennas);
}
</script>

<template>
  <div class="row whole chooser">
    <label class="field grow">
      <span>Link {{ editor.link + 1 }} of {{ editor.links.length }}</span>
      <select v-model="editor.link">
        <option v-for="({ id }, i) in editor.links" :key="i" :value="i">{{ id ?? i }}</option>
      </select>
    </label>
    <SchemaField :key="editor.link" class="grow" name="id" :schema="fields.id" :path="[...path, 'id']" />
    <button
      aria-label="Add a copy of this link"
      title="Add a copy of this link"
      :disabled="isFull"
      @click="addLink"
    >
      <CopyPlus />
    </button>
    <button
      aria-label="Remove this link"
      title="Remove this link"
      :disabled="editor.links.length < 2"
      @click="editor.set(path, undefined)"
    >
      <Trash2 />
    </button>
  </div>
  <div :key="editor.link" class="fields whole">
    <FieldGroup title="Channel" :path="[...path, 'channel']" open>
      <VariantFields
        name="channel"
        :variants="variantsOf(fields.channel) ?? []"
        :path="[...path, 'channel']"
        :skip="elsewhere"
        :convert="changeModel"
        required
      />
    </FieldGroup>
    <SchemaField name="modem" :schema="fields.modem" :path="[...path, 'modem']" open />
    <template v-for="end in ENDS" :key="end">
      <AntennaFields v-if="editor.links[editor.link][end]" :end :schema="fields[end]" />
    </template>
    <SchemaFields :schema="schema.link" :path :skip="['id', 'channel', 'modem', ...ENDS]" />
  </div>
</template>

<style scoped>
.chooser {
  align-items: start;
}

.chooser > button {
  margin-top: calc(1.4em + 3px);
  padding-inline: 7px;
}
</style>
