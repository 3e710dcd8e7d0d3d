<script setup lang="ts">
// The keys of a mapping: single values first, then groups and tables.
import { computed } from 'vue';
import type { KeyPath } from '../../../api/scenarios.ts';
import { isScalar, type Schema } from './schema.ts';
import SchemaField from './SchemaField.vue';

const { schema, skip = [] } = defineProps<{
  schema: Schema;
  path: KeyPath;
  skip?: string[];
  open?: boolean;
}>();
const entries = computed(() =>
  Object.entries(schema.properties ?? {})
    .filter(
      ([key, field]) => !skip.includes(key) && !(field.const !== undefined && schema.required?.includes(key)),
    )
    .sort(([, a], [, b]) => Number(isScalar(b)) - Number(isScalar(a))),
);
</script>

<template>
  <SchemaField
    v-for="[name, field] in entries"
    :key="name"
    :name
    :schema="field"
    :path="[...path, name]"
    :required="schema.required?.includes(name)"
    :open
  />
</template>
