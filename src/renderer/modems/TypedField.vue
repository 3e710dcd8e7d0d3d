<script setup lang="ts">
// Tells of its text after each pause in typing.
import { onBeforeUnmount, ref, useTemplateRef, watch } from 'vue';

const PAUSE_MS = 400;

const props = defineProps<{ label: string; value: string | undefined; fallback: string }>();
const emit = defineEmits<{ change: [text: string] }>();
const text = ref(props.value ?? '');
const input = useTemplateRef('input');
let timer: ReturnType<typeof setTimeout> | undefined;

watch(
  () => props.value,
  (value) => document.activeElement === input.value || (text.value = value ?? ''),
);

function typed(): void {
  clearTimeout(timer);
  timer = setTimeout(() => emit('change', text.value.trim()), PAUSE_MS);
}
onBeforeUnmount(() => clearTimeout(timer));
</script>

<template>
  <label class="field">
    <span class="truncate">{{ label }}</span>
    <input
      ref="input"
      v-model="text"
      :placeholder="fallback"
      autocomplete="off"
      spellcheck="false"
      @input="typed"
    />
  </label>
</template>
