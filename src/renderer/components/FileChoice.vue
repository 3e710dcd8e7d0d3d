<script setup lang="ts">
import { FolderOpen, X } from '@lucide/vue';
import type { FileHandle } from '../../api/app.ts';
import { handleOf, pickFile } from '../bench/files.ts';
import { useTask } from '../bench/task.ts';
import TaskStatus from './TaskStatus.vue';

const props = defineProps<{ label: string; empty: string; extensions?: string[] }>();
const file = defineModel<FileHandle | undefined>();
const uploading = useTask();

async function choose(dropped?: File): Promise<void> {
  const handle = await uploading.run((options) =>
    dropped ? handleOf(dropped, options) : pickFile(props.label, props.extensions ?? [], options),
  );
  if (handle) file.value = handle;
}
</script>

<template>
  <div class="field" @dragover.prevent @drop.prevent.stop="choose($event.dataTransfer?.files[0])">
    <span>{{ label }}</span>
    <div class="row">
      <button
        type="button"
        class="choice"
        :aria-label="`${label}: ${file?.name ?? empty}`"
        :title="file?.name"
        @click="choose()"
      >
        <FolderOpen /><span class="truncate" :class="{ muted: !file }">{{ file?.name ?? empty }}</span>
      </button>
      <button
        v-if="file"
        type="button"
        class="quiet"
        :aria-label="`Remove: ${label}`"
        @click="file = undefined"
      >
        <X />
      </button>
    </div>
    <TaskStatus v-if="uploading.progress || uploading.error" :task="uploading" label="Uploading" />
  </div>
</template>

<style scoped>
.choice {
  flex: 1 1 0;
  justify-content: start;
}
</style>
