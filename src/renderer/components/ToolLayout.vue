<script setup lang="ts">
// Settings on the left, results on the right.
import { Play } from '@lucide/vue';
import { useTemplateRef } from 'vue';
import type { Task } from '../bench/task.ts';
import PanelCard from './PanelCard.vue';
import TaskStatus from './TaskStatus.vue';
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
  <div class="columns grow">
    <PanelCard title="Settings">
      <form ref="form" class="pairs padded scroll" @submit.prevent="$emit('start')">
        <slot name="settings" />
        <button class="primary wide" title="Ctrl+Enter"><Play />{{ action }}</button>
        <slot name="after" />
      </form>
    </PanelCard>
    <div class="stack scroll" role="region" aria-label="Results" tabindex="0">
      <TaskStatus :task :label="doing" />
      <slot />
    </div>
  </div>
</template>
