<script setup lang="ts">
// Settings on the left, results on the right.
import { Play } from '@lucide/vue';
import { useTemplateRef } from 'vue';
import type { Task } from '../bench/task.ts';
import TaskStatus from '../components/TaskStatus.vue';
import { useShortcuts } from '../shell/shortcuts.ts';

const { action } = defineProps<{ action: string; task: Task; doing: string }>();
defineEmits<{ start: [] }>();
const form = useTemplateRef('form');

function startByKey(): void {
  // Leaving a field commits what is typed in it.
  (document.activeElement as HTMLElement | null)?.blur();
  form.value?.requestSubmit();
}
useShortcuts([{ keys: 'Ctrl+Enter', what: action, action: startByKey }]);
</script>

<template>
  <div class="tool grow">
    <form ref="form" class="card padded scroll" aria-label="Settings" @submit.prevent="$emit('start')">
      <slot name="settings" />
      <button class="primary wide"><Play />{{ action }}</button>
      <slot name="after" />
    </form>
    <div class="stack scroll" role="region" aria-label="Results" tabindex="0">
      <TaskStatus :task :label="doing" />
      <slot />
    </div>
  </div>
</template>

<style scoped>
.tool {
  display: grid;
  grid-template: minmax(0, 1fr) / 22.5em minmax(0, 1fr);
  gap: var(--gap);
}

form {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  align-content: start;
  gap: var(--gap);
}

form > :deep(.wide) {
  grid-column: 1 / -1;
}

.stack > :deep(:not(.grow)) {
  flex-shrink: 0;
}
</style>
