<script setup lang="ts">
// Any value of the document, with the controls that its schema calls for.
import { Plus, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { KeyPath } from '../../../api/scenarios.ts';
import { useEditor } from '../editor/editor-store.ts';
import FieldGroup from './FieldGroup.vue';
import ScalarField from './ScalarField.vue';
import { isScalar, isTable, type Schema, seedOf, variantsOf } from './schema.ts';
import SchemaFields from './SchemaFields.vue';
import SchemaList from './SchemaList.vue';
import SchemaTable from './SchemaTable.vue';
import VariantFields from './VariantFields.vue';
import { tupleKeys, wordingOf } from './wording.ts';

const { name, schema, path, required } = defineProps<{
  name: string;
  schema: Schema;
  path: KeyPath;
  required?: boolean;
  open?: boolean;
}>();
const editor = useEditor();
const value = computed(() => editor.get(path));
const wording = computed(() => wordingOf(name));
const noun = computed(() => wording.value.label.toLowerCase());
const variants = computed(() => variantsOf(schema));
const length = computed(() => (Array.isArray(value.value) ? value.value.length : 0));
/** It may be left out, but is not whole until several values are given, so it is added and removed as one. */
const isSwitched = computed(() => !required && Boolean(schema.required?.length || schema.minItems));
const title = computed(
  () => wording.value.label + (length.value && !schema.prefixItems ? ` (${length.value})` : ''),
);
</script>

<template>
  <ScalarField v-if="isScalar(schema)" :schema :path :wording :required />
  <FieldGroup v-else :title :path :open="open && !(isSwitched && !value)" :hint="schema.description">
    <div v-if="isSwitched && value === undefined" class="whole">
      <button @click="editor.set(path, seedOf(schema))"><Plus />Add {{ noun }}</button>
    </div>
    <VariantFields v-else-if="variants" :name :variants :path :required />
    <SchemaFields v-else-if="schema.properties" :schema :path />
    <template v-else-if="schema.prefixItems">
      <ScalarField
        v-for="(key, i) in tupleKeys(schema)"
        :key
        :schema="schema.prefixItems[i]"
        :path="[...path, i]"
        :wording="wordingOf(key)"
        :required="i < (schema.minItems ?? 0)"
      />
    </template>
    <SchemaTable v-else-if="isTable(schema)" class="whole" :title="wording.label" :schema :path />
    <SchemaList v-else :schema :path />
    <div v-if="isSwitched && value !== undefined" class="whole">
      <button @click="editor.set(path, undefined)"><Trash2 />Remove {{ noun }}</button>
    </div>
  </FieldGroup>
</template>
