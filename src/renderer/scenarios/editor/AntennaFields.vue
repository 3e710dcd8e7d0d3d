<script setup lang="ts">
import { computed } from 'vue';
import { type End, END_NAMES } from '../drawing/marks.ts';
import { useScene } from '../drawing/scene-store.ts';
import { toMillis } from '../drawing/shapes.ts';
import FieldGroup from '../form/FieldGroup.vue';
import ScalarField from '../form/ScalarField.vue';
import type { Schema } from '../form/schema.ts';
import SchemaFields from '../form/SchemaFields.vue';
import { sentenceOf, wordingOf } from '../form/wording.ts';
import { startsWith } from './document.ts';
import { useEditor } from './editor-store.ts';

const { end } = defineProps<{ end: End; schema: Schema }>();
const [editor, store] = [useEditor(), useScene()];
const path = computed(() => ['links', editor.link, end]);
const error = computed(() => editor.problems.find((one) => startsWith(one.path, [...path.value, 'vehicle'])));

/** Empty for a fixed position, which starts where the vehicle was. */
const vehicle = computed({
  get: () => String(editor.get([...path.value, 'vehicle']) ?? ''),
  set(id) {
    const [x, y] = store.ends.find((one) => one.end === end)?.position ?? [0, 0];
    store.mount(end, id || [toMillis(x), toMillis(y)]);
  },
});
</script>

<template>
  <FieldGroup :title="END_NAMES[end]" :path open>
    <label class="field whole">
      <span>Mounted on</span>
      <select v-model="vehicle" :aria-invalid="Boolean(error)">
        <option value="">A fixed position</option>
        <option v-if="error" :value="vehicle">{{ vehicle }} (missing)</option>
        <option v-for="({ id }, i) in store.scene.vehicles" :key="i" :value="id">{{ id }}</option>
      </select>
    </label>
    <p v-if="error" class="note error whole" role="alert">{{ sentenceOf(error.message) }}</p>
    <template v-if="editor.get([...path, 'position'])">
      <ScalarField
        v-for="(key, i) in ['x', 'y']"
        :key
        :schema="{ type: 'number' }"
        :path="[...path, 'position', i]"
        :wording="wordingOf(key)"
        required
      />
    </template>
    <SchemaFields :schema :path :skip="['vehicle', 'position']" />
  </FieldGroup>
</template>
