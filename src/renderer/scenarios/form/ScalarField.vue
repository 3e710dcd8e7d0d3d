<script setup lang="ts">
// One value of the document. An empty field leaves the key out, and shows what then applies.
import { computed, ref, useId, watch } from 'vue';
import type { KeyPath } from '../../../api/scenarios.ts';
import NumberField from '../../components/NumberField.vue';
import { getIn, pathText } from '../editor/document.ts';
import { useEditor } from '../editor/editor-store.ts';
import { choicesOf, type Schema } from './schema.ts';
import { sentenceOf, withUnit, type Wording } from './wording.ts';

const { schema, path, wording, required } = defineProps<{
  schema: Schema;
  path: KeyPath;
  wording: Wording;
  required?: boolean;
}>();
const [editor, id] = [useEditor(), useId()];
const LONG_TEXT = 1000;

const value = computed(() => editor.get(path));
const fallback = computed(() => schema.default ?? getIn(editor.plan?.resolved, path));
const describedDefault = computed(() => {
  const words = /Default: (.*)\.$/.exec(schema.description ?? '')?.[1];
  return words && (Number.isFinite(Number(words)) ? Number(words) : 'automatic');
});
const choices = computed(() => choicesOf(schema));
const isNumber = computed(() => !choices.value && ['number', 'integer'].includes(schema.type ?? ''));
const isText = computed(() => schema.type === 'string');
const numberOf = (item: unknown): number | undefined => (typeof item === 'number' ? item : undefined);
const textOf = (item: unknown): string => (isText.value ? (item as string) : JSON.stringify(item)) ?? '';

/** What was typed but cannot go into the document. */
const refusal = ref<string | null>(null);
const text = ref(textOf(value.value));
watch(value, () => ([text.value, refusal.value] = [textOf(value.value), null]));

const error = computed(() => {
  const problem = editor.problems.find((one) => pathText(one.path) === pathText(path));
  return refusal.value ?? (problem && sentenceOf(problem.message, wording.scale));
});
const state = computed(() => ({
  id,
  'aria-invalid': Boolean(error.value),
  'aria-describedby': error.value ? `${id}-problem` : undefined,
}));

function set(next: unknown): void {
  refusal.value = required && next === undefined ? 'This needs a value.' : null;
  if (!refusal.value) editor.set(path, next);
}

/** A kind of value that has no control of its own is typed as JSON. */
function commitText(): void {
  try {
    set(text.value === '' ? undefined : isText.value ? text.value : JSON.parse(text.value));
  } catch {
    refusal.value = 'This is not valid JSON.';
  }
}
</script>

<template>
  <NumberField
    v-if="isNumber"
    v-bind="wording"
    :model-value="numberOf(value)"
    :fallback="numberOf(fallback) ?? describedDefault"
    :hint="schema.description"
    :error
    @update:model-value="set"
    @input="refusal = null"
  />
  <div
    v-else
    class="field"
    :class="{ wide: !choices && schema.type !== 'boolean', tick: schema.type === 'boolean' }"
    :title="schema.description"
  >
    <label :for="id" class="truncate">{{ withUnit(wording) }}</label>
    <input
      v-if="schema.type === 'boolean'"
      v-bind="state"
      type="checkbox"
      :checked="Boolean(value ?? fallback)"
      @change="set(($event.target as HTMLInputElement).checked)"
    />
    <select
      v-else-if="choices"
      v-bind="state"
      :value="choices.indexOf(value ?? schema.default)"
      @change="set(choices[Number(($event.target as HTMLSelectElement).value)])"
    >
      <option v-if="schema.default === undefined && !required" :value="-1">
        {{ value === undefined && fallback !== undefined ? `Default (${fallback})` : 'Not set' }}
      </option>
      <option v-for="(choice, i) in choices" :key="i" :value="i">{{ choice }}</option>
    </select>
    <textarea
      v-else-if="(schema.maxLength ?? 0) > LONG_TEXT"
      v-model="text"
      v-bind="state"
      rows="4"
      @change="commitText"
    />
    <input
      v-else
      v-model="text"
      v-bind="state"
      autocomplete="off"
      :placeholder="textOf(schema.default)"
      @change="commitText"
    />
    <span v-if="error" :id="`${id}-problem`" class="problem" role="alert">{{ error }}</span>
  </div>
</template>

<style scoped>
.wide {
  grid-column: 1 / -1;
}

.tick input {
  width: 16px;
  height: 16px;
  margin: 7px 0;
}

textarea {
  resize: vertical;
}

.problem {
  color: var(--error);
  overflow-wrap: anywhere;
}
</style>
