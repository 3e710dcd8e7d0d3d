<script setup lang="ts">
import {
  Antenna,
  Building2,
  Car,
  MousePointer2,
  RadioTower,
  Route,
  Signpost,
  TreeDeciduous,
  Trees,
} from '@lucide/vue';
import type { Component } from 'vue';
import { useShortcuts } from '../../shell/shortcuts.ts';
import { type Tool, useScene } from './scene-store.ts';

const emit = defineEmits<{ chosen: [] }>();
const store = useScene();

const TOOLS: [tool: Tool, title: string, keys: string, icon: Component][] = [
  ['select', 'Select', 'V', MousePointer2],
  ['buildings', 'Building', 'B', Building2],
  ['vegetation', 'Vegetation', 'G', Trees],
  ['trees', 'Tree', 'T', TreeDeciduous],
  ['poles', 'Sign', 'P', Signpost],
  ['roads', 'Road', 'D', Route],
  ['vehicles', 'Vehicle', 'C', Car],
  ['tx', 'TX', 'X', RadioTower],
  ['rx', 'RX', 'R', Antenna],
];

function choose(tool: Tool): void {
  store.tool = tool;
  emit('chosen');
}

useShortcuts(
  TOOLS.map(([tool, title, keys]) => ({ keys, what: `Map tool: ${title}`, action: () => choose(tool) })),
);
</script>

<template>
  <div class="row tools" role="group" aria-label="Map tools">
    <button
      v-for="[tool, title, keys, icon] in TOOLS"
      :key="tool"
      class="quiet"
      :aria-pressed="store.tool === tool"
      :title="`${title} (${keys})`"
      @click="choose(tool)"
    >
      <component :is="icon" />{{ title }}
    </button>
  </div>
</template>

<style scoped>
.tools {
  flex: none;
  flex-wrap: wrap;
  gap: 2px;
  padding: 4px 6px;
  border-bottom: 1px solid var(--border);
}
</style>
