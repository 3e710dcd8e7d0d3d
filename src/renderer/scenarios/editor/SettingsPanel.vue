<script setup lang="ts">
import { computed, nextTick, useId, useTemplateRef, watch } from 'vue';
import type { Schema } from '../form/schema.ts';
import SchemaField from '../form/SchemaField.vue';
import SchemaFields from '../form/SchemaFields.vue';
import { type Tab, useEditor } from './editor-store.ts';
import LinkForm from './LinkForm.vue';
import { TABBED_KEYS, tabOf } from './problems.ts';
import SceneForm from './SceneForm.vue';

const { schema } = defineProps<{ schema: Schema; elsewhere: string[] }>();
const [editor, id, list, panel] = [useEditor(), useId(), useTemplateRef('list'), useTemplateRef('panel')];
const TABS: Tab[] = ['General', 'Radio', 'Links', 'Scene'];
const fields = computed(() => schema.properties ?? {});
const hasProblem = (tab: Tab): boolean => editor.problems.some(({ path }) => tabOf(path) === tab);

async function step(by: number): Promise<void> {
  editor.tab = TABS[(TABS.indexOf(editor.tab) + by + TABS.length) % TABS.length];
  await nextTick();
  list.value?.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
}

watch(
  () => editor.tab,
  () => panel.value?.scrollTo(0, 0),
);
</script>

<template>
  <section class="card settings" aria-label="Settings">
    <div ref="list" role="tablist" aria-label="Settings" @keydown.left="step(-1)" @keydown.right="step(1)">
      <button
        v-for="tab in TABS"
        :id="`${id}-${tab}`"
        :key="tab"
        class="tab"
        role="tab"
        :aria-selected="tab === editor.tab"
        :tabindex="tab === editor.tab ? 0 : -1"
        @click="editor.tab = tab"
      >
        {{ tab }}<span v-if="hasProblem(tab)" class="flag" role="img" aria-label="has a problem">▲</span>
      </button>
    </div>
    <div ref="panel" class="scroll grow padded" role="tabpanel" :aria-labelledby="`${id}-${editor.tab}`">
      <div class="fields" :class="editor.tab">
        <SchemaFields v-if="editor.tab === 'General'" :schema :path="[]" :skip="TABBED_KEYS" />
        <template v-else-if="editor.tab === 'Radio'">
          <SchemaField
            v-for="name in ['radio', 'emulator']"
            :key="name"
            :name
            :schema="fields[name]"
            :path="[name]"
            open
          />
        </template>
        <LinkForm v-else-if="editor.tab === 'Links'" :elsewhere />
        <SceneForm v-else :schema="fields.scene" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.settings {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

[role='tablist'] {
  display: flex;
  border-bottom: 1px solid var(--border);
}

.tab {
  flex: 1;
}

.flag {
  color: var(--error);
}

.Radio > :first-child {
  margin-top: -8px;
  border-top: 0;
}
</style>
