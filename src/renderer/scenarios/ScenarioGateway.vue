<script setup lang="ts">
// On every screen: takes dropped files and the menu's Open and Import, and asks what they need to know.
import { FileUp } from '@lucide/vue';
import { onScopeDispose, ref } from 'vue';
import { desktop } from '../bench/transport.ts';
import TaskStatus from '../components/TaskStatus.vue';
import { go } from '../shell/route.ts';
import { useShortcuts } from '../shell/shortcuts.ts';
import { useOpening } from './opening-store.ts';
import { question } from './question.ts';
import QuestionDialog from './QuestionDialog.vue';

const opening = useOpening();
/** Entering a child comes before leaving its parent, so the entries are counted. */
const depth = ref(0);

const listening = new AbortController();
function onFiles(
  type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
  handle: (event: DragEvent) => unknown,
): void {
  const listener = (event: DragEvent): unknown =>
    event.dataTransfer?.types.includes('Files') && handle(event);
  addEventListener(type, listener, { signal: listening.signal });
}
onFiles('dragenter', () => depth.value++);
onFiles('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
onFiles('dragover', (event) => event.preventDefault());
addEventListener('drop', () => (depth.value = 0), { capture: true, signal: listening.signal });
onFiles('drop', (event) => {
  // A screen with a drop area of its own has taken it.
  if (event.defaultPrevented) return;
  event.preventDefault();
  void opening.drop([...(event.dataTransfer?.files ?? [])]);
});
onScopeDispose(() => listening.abort());

desktop?.onMenu((action) => action.type === 'open-file' && opening.openHandle(action.file));
useShortcuts([
  { keys: 'Ctrl+O', what: 'Open a scenario', menu: 'open', action: opening.pick },
  {
    keys: 'Ctrl+I',
    what: 'Import a map and a trace',
    menu: 'import',
    action: () => go('scenarios', 'import'),
  },
]);
</script>

<template>
  <div v-if="depth > 0" class="target">
    <FileUp />
    <h2>Drop a scenario to open it, or a map and a trace to import them</h2>
  </div>
  <aside v-if="opening.task.busy" class="progress card" aria-label="Opening">
    <TaskStatus :task="opening.task" label="Opening" />
  </aside>
  <QuestionDialog v-if="question" :key="question.title" :question />
</template>

<style scoped>
.target {
  position: fixed;
  inset: 8px;
  z-index: 20;
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 12px;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: var(--accent-soft);
  color: var(--accent);
  font-size: 1.3em;
  pointer-events: none;
}

.target svg.lucide {
  width: 44px;
  height: 44px;
}

.progress {
  position: fixed;
  bottom: 20px;
  left: calc(50% - 220px);
  z-index: 10;
  width: 440px;
  box-shadow: var(--shadow);
  animation: wait 0.3s step-end;
}

@keyframes wait {
  from {
    visibility: hidden;
  }
}
</style>
