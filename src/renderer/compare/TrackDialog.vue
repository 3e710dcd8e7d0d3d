<script setup lang="ts">
import { ref } from 'vue';
import type { FileHandle } from '../../api/app.ts';
import { call } from '../bench/call.ts';
import { useTask } from '../bench/task.ts';
import ModalDialog from '../components/ModalDialog.vue';
import TaskStatus from '../components/TaskStatus.vue';
import { notify } from '../shell/notices.ts';

const props = defineProps<{ track: FileHandle }>();
const emit = defineEmits<{ close: [] }>();
const sender = ref('');
const saving = useTask();

async function save(): Promise<void> {
  const input = { track: props.track.id, sender: sender.value };
  const saved = await saving.run((options) => call('compare.saveTrack', input, options));
  if (!saved) return;
  for (const warning of saved.warnings) notify(warning, 'warning');
  notify(`Saved among your scenarios as ${saved.file}`, 'good');
  emit('close');
}
</script>

<template>
  <ModalDialog title="Make a scenario from the track" @close="emit('close')" @submit="save">
    <p class="muted">The receiver drives along {{ track.name }}, and the sender stands still.</p>
    <label class="field">
      <span>The sender's latitude, longitude (x, y for a track in metres)</span>
      <input v-model="sender" required maxlength="100" placeholder="48.2082, 16.3738" />
    </label>
    <TaskStatus :task="saving" label="Saving" />
    <template #actions><button class="primary" :disabled="saving.busy">Save</button></template>
  </ModalDialog>
</template>
