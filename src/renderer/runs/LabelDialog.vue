<script setup lang="ts">
import { reactive } from 'vue';
import type { RecordEntry } from '../../api/records.ts';
import { call } from '../bench/call.ts';
import { useTask } from '../bench/task.ts';
import ModalDialog from '../components/ModalDialog.vue';
import TaskStatus from '../components/TaskStatus.vue';

const { record } = defineProps<{ record: RecordEntry }>();
const emit = defineEmits<{ close: []; saved: [] }>();

const label = reactive({ name: record.name, operator: record.operator, notes: record.notes });
const task = useTask();

async function save(): Promise<void> {
  if ((await task.run(() => call('records.label', { run: record.id, label }))) === undefined) return;
  emit('saved');
  emit('close');
}
</script>

<template>
  <ModalDialog title="Name and notes" @close="emit('close')" @submit="save">
    <label class="field"><span>Name</span><input v-model="label.name" required maxlength="200" /></label>
    <label class="field"><span>Operator</span><input v-model="label.operator" maxlength="200" /></label>
    <label class="field"
      ><span>Notes</span><textarea v-model="label.notes" rows="5" maxlength="10000" />
    </label>
    <TaskStatus :task label="Saving" />
    <template #actions>
      <button type="button" @click="emit('close')">Cancel</button>
      <button class="primary" :disabled="task.busy">Save</button>
    </template>
  </ModalDialog>
</template>
