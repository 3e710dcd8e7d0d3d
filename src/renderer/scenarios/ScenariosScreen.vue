<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { hrefOf, route } from '../shell/route.ts';
import { useEditor } from './editor/editor-store.ts';
import ScenarioEditor from './editor/ScenarioEditor.vue';
import { useSchema } from './form/schema-store.ts';
import ScenarioGallery from './gallery/ScenarioGallery.vue';
import ImportView from './importing/ImportView.vue';
import { useOpening } from './opening-store.ts';

const [editor, opening, schema] = [useEditor(), useOpening(), useSchema()];
const view = computed(() => (route.value.screen === 'scenarios' ? route.value.parts[0] : undefined));

watchEffect(() => {
  if (view.value === 'edit' && !editor.file && !opening.isResuming) location.replace(hrefOf('scenarios'));
});
</script>

<template>
  <ImportView v-if="view === 'import'" />
  <ScenarioGallery v-else-if="view !== 'edit'" />
  <ScenarioEditor v-else-if="editor.file && schema.root" :key="editor.key" :schema="schema.root" />
  <p v-else class="muted padded" role="status">Opening…</p>
</template>
