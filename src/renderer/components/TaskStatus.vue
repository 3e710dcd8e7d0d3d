<script setup lang="ts">
import type { Task } from '../bench/task.ts';
import ErrorNote from './ErrorNote.vue';

defineProps<{ task: Task; label: string }>();
</script>

<template>
  <div v-if="task.busy" class="note row busy">
    <span class="truncate">{{ task.progress?.text ?? label }}…</span>
    <progress
      class="grow"
      :aria-label="label"
      v-bind="typeof task.progress?.share === 'number' ? { value: task.progress.share } : {}"
    />
    <button type="button" class="quiet" @click="task.cancel">Cancel</button>
  </div>
  <ErrorNote v-else-if="task.error" :text="task.error" />
</template>

<style scoped>
.busy {
  padding-block: 2px;
}

progress {
  min-width: 60px;
}
</style>
