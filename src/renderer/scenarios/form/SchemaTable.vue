<script setup lang="ts">
// A list with a row for each item, a page at a time.
import { ChevronLeft, ChevronRight, Plus, X } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import type { KeyPath } from '../../../api/scenarios.ts';
import { startsWith } from '../editor/document.ts';
import { useEditor } from '../editor/editor-store.ts';
import ScalarField from './ScalarField.vue';
import { itemsOf, type Schema, seedOf } from './schema.ts';
import { sentenceOf, tupleKeys, withUnit, wordingOf } from './wording.ts';

const { schema, path } = defineProps<{ title: string; schema: Schema; path: KeyPath }>();
const editor = useEditor();
const PAGE_ROWS = 25;

const rows = computed(() => (editor.get(path) ?? []) as unknown[]);
const columns = computed(() => {
  const item = itemsOf(schema);
  const { prefixItems, properties, required = [], minItems = 0 } = item;
  if (prefixItems) {
    return tupleKeys(item, schema).map((key, i) => ({
      key,
      steps: [i],
      cell: prefixItems[i],
      isNeeded: i < minItems,
    }));
  }
  if (!properties) return [{ key: 'value', steps: [], cell: item, isNeeded: true }];
  return Object.entries(properties).map(([key, cell]) => ({
    key,
    steps: [key],
    cell,
    isNeeded: required.includes(key),
  }));
});

const wantedRow = ref(0);
const first = computed(
  () => Math.floor(Math.max(0, Math.min(wantedRow.value, rows.value.length - 1)) / PAGE_ROWS) * PAGE_ROWS,
);
const shown = computed(() =>
  rows.value.slice(first.value, first.value + PAGE_ROWS).map((_, i) => first.value + i),
);
const problems = computed(() => editor.problems.filter((problem) => startsWith(problem.path, path)));
const problemOf = (row: number): string | undefined =>
  problems.value.find((problem) => problem.path.length === path.length + 1 && problem.path.at(-1) === row)
    ?.message;
const selectedRow = computed(() => {
  const { selection } = editor;
  return selection && startsWith(path, selection.path) && path.length === 4 ? selection.point : undefined;
});

watch(
  () => problems.value.at(0)?.path[path.length] ?? selectedRow.value,
  (row) => typeof row === 'number' && (wantedRow.value = row),
  { immediate: true },
);

/** A list of points goes on as it went; any other repeats its last row. */
function addRow(): void {
  const [last, previous] = [rows.value.at(-1), rows.value.at(-2) as number[] | undefined];
  const next = Array.isArray(last)
    ? last.map((number: number, i) =>
        Number((previous ? 2 * number - (previous[i] ?? number) : number + Number(i === 0)).toFixed(6)),
      )
    : (last ?? seedOf(itemsOf(schema)));
  wantedRow.value = rows.value.length;
  editor.set([...path, rows.value.length], next);
}
</script>

<template>
  <div class="stack">
    <table v-if="rows.length > 0" :aria-label="title">
      <thead>
        <tr>
          <th class="index">#</th>
          <th v-for="{ key, cell } in columns" :key :title="cell.description">
            {{ withUnit(wordingOf(key)) }}
          </th>
          <th class="remove"><span class="visually-hidden">Remove</span></th>
        </tr>
      </thead>
      <tbody>
        <template v-for="row in shown" :key="row">
          <tr :class="{ selected: row === selectedRow }">
            <th class="muted">{{ row + 1 }}</th>
            <td v-for="{ key, steps, cell, isNeeded } in columns" :key>
              <ScalarField
                :schema="cell"
                :path="[...path, row, ...steps]"
                :wording="{ ...wordingOf(key), label: `${wordingOf(key).label} ${row + 1}` }"
                :required="isNeeded"
              />
            </td>
            <td>
              <button
                class="quiet"
                :aria-label="`Remove row ${row + 1}`"
                :disabled="rows.length <= (schema.minItems ?? 0)"
                @click="editor.set([...path, row], undefined)"
              >
                <X />
              </button>
            </td>
          </tr>
          <tr v-if="problemOf(row)">
            <td :colspan="columns.length + 2">
              <p class="note error" role="alert">{{ sentenceOf(problemOf(row) ?? '') }}</p>
            </td>
          </tr>
        </template>
      </tbody>
    </table>
    <div class="row">
      <button :disabled="rows.length >= (schema.maxItems ?? Infinity)" @click="addRow">
        <Plus />Add a row
      </button>
      <span class="grow" />
      <template v-if="rows.length > PAGE_ROWS">
        <button
          class="quiet"
          aria-label="Earlier rows"
          :disabled="first === 0"
          @click="wantedRow = first - 1"
        >
          <ChevronLeft />
        </button>
        <span class="muted">{{ first + 1 }}–{{ first + shown.length }} of {{ rows.length }}</span>
        <button
          class="quiet"
          aria-label="Later rows"
          :disabled="first + PAGE_ROWS >= rows.length"
          @click="wantedRow = first + PAGE_ROWS"
        >
          <ChevronRight />
        </button>
      </template>
    </div>
  </div>
</template>

<style scoped>
table {
  table-layout: fixed;
}

th,
td {
  padding: 2px;
  border: 0;
  vertical-align: baseline;
}

thead th {
  position: static;
  font-size: 0.92em;
  white-space: normal;
  vertical-align: bottom;
}

.index {
  width: 2.4em;
}

.remove {
  position: relative;
  width: 26px;
}

td :deep(input) {
  padding-inline: 4px 0;
}

td > button.quiet {
  padding-inline: 2px;
}

td:last-child {
  padding-top: 4px;
  vertical-align: top;
}

.selected {
  background: var(--accent-soft);
}

/* The column's heading is the label that one sees. */
td :deep(.field) {
  position: relative;
}

td :deep(label) {
  position: absolute;
  width: 1px;
  clip-path: inset(50%);
}
</style>
