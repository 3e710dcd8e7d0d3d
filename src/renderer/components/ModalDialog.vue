<script setup lang="ts">
// Shown while it is mounted. The browser traps the focus, and gives it back afterwards.
import { X } from '@lucide/vue';
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';

const { width = 440 } = defineProps<{ title: string; width?: number }>();
const emit = defineEmits<{ close: []; submit: [] }>();
const dialog = useTemplateRef('dialog');
const titleId = useId();

onMounted(() => dialog.value?.showModal());
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog
    ref="dialog"
    class="card"
    :style="{ width: `${width}px` }"
    :aria-labelledby="titleId"
    @close="emit('close')"
  >
    <form class="stack" @submit.prevent="emit('submit')">
      <h2 :id="titleId">{{ title }}</h2>
      <slot />
      <div v-if="$slots.actions" class="row actions"><slot name="actions" /></div>
      <button type="button" class="quiet close" aria-label="Close" @click="emit('close')"><X /></button>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  padding: 16px;
  color: inherit;
  box-shadow: var(--shadow);
}

dialog::backdrop {
  background: rgb(0 0 0 / 45%);
}

h2 {
  padding-right: 30px;
  font-size: 15px;
  overflow-wrap: anywhere;
}

.actions {
  justify-content: end;
  margin-top: 4px;
}

.close {
  position: absolute;
  top: 12px;
  right: 12px;
}
</style>
