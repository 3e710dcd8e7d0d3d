<script setup lang="ts">
// A section of a form. It opens by itself on a problem inside it, and shows those of the section as a whole.
import { computed, ref, watchEffect } from 'vue';
import type { KeyPath } from '../../../api/scenarios.ts';
import { startsWith } from '../editor/document.ts';
import { useEditor } from '../editor/editor-store.ts';
import { sentenceOf } from './wording.ts';

const { path, open } = defineProps<{ title: string; path: KeyPath; open?: boolean; hint?: string }>();
const editor = useEditor();
const isOpen = ref(open);
const inside = computed(() => editor.problems.filter((problem) => startsWith(problem.path, path)));
const own = computed(() => inside.value.find((problem) => problem.path.length === path.length));
watchEffect(() => inside.value.length > 0 && (isOpen.value = true));
</script>

<template>
  <details :open="isOpen" :aria-label="title" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
    <summary :title="hint">{{ title }}</summary>
    <div v-if="isOpen" class="fields">
      <p v-if="own" class="note error whole" role="alert">{{ sentenceOf(own.message) }}</p>
      <slot />
    </div>
  </details>
</template>

<style scoped>
details {
  grid-column: 1 / -1;
  min-width: 0;
  border-top: 1px solid var(--border);
}

summary {
  padding-top: 8px;
}

details > .fields {
  padding-top: 6px;
}

details details {
  margin-left: 10px;
}

details details summary {
  font-weight: 500;
}
</style>
