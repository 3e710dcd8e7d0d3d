<script setup lang="ts">
// A value that takes one of several shapes: a choice of the shape, and that shape's fields.
import { computed } from 'vue';
import type { KeyPath } from '../../../api/scenarios.ts';
import { useEditor } from '../editor/editor-store.ts';
import { choicesOf, convertedTo, type Schema, selectorOf, variantFor } from './schema.ts';
import SchemaField from './SchemaField.vue';
import SchemaFields from './SchemaFields.vue';
import { wordingOf } from './wording.ts';

const { variants, path, convert } = defineProps<{
  name: string;
  variants: Schema[];
  path: KeyPath;
  required?: boolean;
  skip?: string[];
  /** Takes the new value, where more must change with it. */
  convert?: (value: unknown) => void;
}>();
const editor = useEditor();
const selector = computed(() => selectorOf(variants));
const KINDS: Partial<Record<string, string>> = {
  object: 'settings',
  array: 'a list',
  string: 'text',
  boolean: 'on or off',
};

const variant = computed({
  get: () => variantFor(variants, editor.get(path)),
  set(next) {
    const value = next && convertedTo(next, editor.get(path));
    if (convert) convert(value);
    else editor.set(path, value);
  },
});

function titleOf(one: Schema): string {
  if (selector.value) return String(one.properties?.[selector.value].const);
  return choicesOf(one)?.join(', ') ?? one.required?.join(', ') ?? KINDS[one.type ?? ''] ?? 'a number';
}
</script>

<template>
  <label class="field">
    <span>{{ selector ? wordingOf(selector).label : 'Given as' }}</span>
    <select
      :value="variant ? variants.indexOf(variant) : -1"
      @change="variant = variants[Number(($event.target as HTMLSelectElement).value)]"
    >
      <option v-if="!required" :value="-1">Not set</option>
      <option v-for="(one, i) in variants" :key="i" :value="i">{{ titleOf(one) }}</option>
    </select>
  </label>
  <SchemaFields v-if="variant?.properties" :key="titleOf(variant)" :schema="variant" :path :skip />
  <SchemaField
    v-else-if="variant && variant.const === undefined"
    :name
    :schema="variant"
    :path
    required
    open
  />
</template>
