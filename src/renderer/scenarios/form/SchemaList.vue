<script setup lang="ts">
// A list whose items are too large for a row. It shows one at a time, since there may be thousands.
import { ChevronLeft, ChevronRight, Plus, Trash2 } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import type { KeyPath } from '../../../api/scenarios.ts';
import { startsWith } from '../editor/document.ts';
import { useEditor } from '../editor/editor-store.ts';
import { itemsOf, type Schema, seedOf } from './schema.ts';
import SchemaField from './SchemaField.vue';

const { schema, path } = defineProps<{ schema: Schema; path: KeyPath }>();
const editor = useEditor();
const items = computed(() => (editor.get(path) ?? []) as unknown[]);
const wanted = ref(0);
const index = computed(() => Math.max(0, Math.min(wanted.value, items.value.length - 1)));

watch(
  () => editor.problems.find((problem) => startsWith(problem.path, path))?.path[path.length],
  (step) => typeof step === 'number' && (wanted.value = step),
  { immediate: true },
);

function add(): void {
  const copy = items.value[index.value] ?? seedOf(itemsOf(schema));
  wanted.value = items.value.length;
  editor.set([...path, items.value.length], copy);
}
</script>

<template>
  <div class="row whole">
    <button :disabled="items.length >= (schema.maxItems ?? Infinity)" @click="add"><Plus />Add</button>
    <template v-if="items.length > 0">
      <button
        :disabled="items.length <= (schema.minItems ?? 0)"
        @click="editor.set([...path, index], undefined)"
      >
        <Trash2 />Remove
      </button>
      <span class="grow" />
      <button class="quiet" aria-label="Previous item" :disabled="index === 0" @click="wanted = index - 1">
        <ChevronLeft />
      </button>
      <span class="muted">{{ index + 1 }} of {{ items.length }}</span>
      <button
        class="quiet"
        aria-label="Next item"
        :disabled="index === items.length - 1"
        @click="wanted = index + 1"
      >
        <ChevronRight />
      </button>
    </template>
  </div>
  <SchemaField
    v-if="items.length > 0"
    :key="index"
    :name="`item ${index + 1}`"
    :schema="itemsOf(schema)"
    :path="[...path, index]"
    required
    open
  />
</template>
