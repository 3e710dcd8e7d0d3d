<script setup lang="ts">
import { ArrowLeft, Download, Play, Redo2, Save, Undo2 } from '@lucide/vue';
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import { desktop } from '../../bench/transport.ts';
import PanelCard from '../../components/PanelCard.vue';
import TitleBar from '../../components/TitleBar.vue';
import WarningNotes from '../../components/WarningNotes.vue';
import { go } from '../../shell/route.ts';
import { useShortcuts } from '../../shell/shortcuts.ts';
import { useCurrentScenario } from '../current-scenario.ts';
import EditorMap from '../drawing/EditorMap.vue';
import '../form/form.css';
import { useSchema } from '../form/schema-store.ts';
import type { Schema } from '../form/schema.ts';
import SchemaField from '../form/SchemaField.vue';
import { question } from '../question.ts';
import RunDialog from '../RunDialog.vue';
import { downloadCopy, isSaving, save } from '../saving.ts';
import TapsPicture from '../TapsPicture.vue';
import DesignStrip from './DesignStrip.vue';
import { commitTyping } from './document.ts';
import { useEditor } from './editor-store.ts';
import { problemText, reveal } from './problems.ts';
import SettingsPanel from './SettingsPanel.vue';

defineProps<{ schema: Schema }>();
const [editor, schemas, store, root] = [
  useEditor(),
  useSchema(),
  useCurrentScenario(),
  useTemplateRef('root'),
];
const showsRun = ref(false);
const resolved = computed(() => editor.plan?.resolved as { seed: number; durationS: number } | undefined);

const channelPath = computed(() => ['links', editor.link, 'channel']);
const showsMap = computed(
  () => editor.get([...channelPath.value, 'model']) === 'geometric' || editor.tab === 'Scene',
);
/** The channel's lists, which need the width of the main pane. */
const tables = computed(() => {
  const { properties = {}, required } = schemas.channelFor(editor.get(channelPath.value));
  return Object.entries(showsMap.value ? {} : properties)
    .filter(([, field]) => field.type === 'array' && !field.prefixItems)
    .map(([name, field]) => ({ name, schema: field, required: required?.includes(name) }));
});
const place = computed(() => {
  const { origin, file } = editor.file ?? {};
  return origin === 'bundled'
    ? 'Bundled; saving makes your own copy'
    : origin === 'unsaved'
      ? 'Not in your scenarios yet'
      : file;
});

async function showProblem(): Promise<void> {
  if (editor.problems.length > 0) reveal(editor.problems[0].path);
  await nextTick();
  const field = root.value?.querySelector<HTMLElement>('[aria-invalid=true], .fields [role=alert]');
  field?.scrollIntoView({ block: 'center' });
  field?.focus();
}

/** A slip in a field is not in the document, so the old value would be used behind it. */
async function unlessMistyped(action: () => unknown): Promise<void> {
  commitTyping();
  await nextTick();
  const mistyped = root.value?.querySelector<HTMLInputElement>('input:invalid[aria-invalid=true]');
  if (mistyped) mistyped.focus();
  else action();
}

async function travel(action: () => void): Promise<void> {
  commitTyping();
  // The field must see the typed value arrive, or it will not see it go.
  await nextTick();
  action();
}

const run = (): Promise<void> =>
  unlessMistyped(() =>
    editor.problems.length > 0 && !editor.isChecking ? showProblem() : (showsRun.value = true),
  );
const saveNow = (): Promise<void> => unlessMistyped(() => save());
const saveAs = (): Promise<void> => unlessMistyped(() => save(true));

useShortcuts([
  { keys: 'Ctrl+Enter', what: 'Run this scenario', action: run },
  { keys: 'Ctrl+S', what: 'Save', menu: 'save', action: saveNow },
  { keys: 'Ctrl+Shift+S', what: 'Save as', menu: 'save-as', action: saveAs },
  { keys: 'Ctrl+Z', what: 'Undo', menu: 'undo', action: () => travel(editor.undo) },
  { keys: 'Ctrl+Shift+Z', what: 'Redo', menu: 'redo', action: () => travel(editor.redo) },
  { keys: 'Ctrl+Y', what: 'Redo', action: () => travel(editor.redo) },
]);
</script>

<template>
  <div ref="root" class="screen">
    <TitleBar :title="editor.name" :detail="place">
      <template #back>
        <button @click="go('scenarios')"><ArrowLeft />Gallery</button>
      </template>
      <template #badges>
        <span v-if="editor.isDirty" class="badge warning">Unsaved</span>
      </template>
      <button aria-label="Undo" title="Undo (Ctrl+Z)" :disabled="!editor.canUndo" @click="editor.undo">
        <Undo2 />
      </button>
      <button aria-label="Redo" title="Redo (Ctrl+Shift+Z)" :disabled="!editor.canRedo" @click="editor.redo">
        <Redo2 />
      </button>
      <button title="Ctrl+S" :aria-busy="isSaving" @click="saveNow">
        <Save />{{ isSaving && !question ? 'Saving…' : 'Save' }}
      </button>
      <button title="Ctrl+Shift+S" @click="saveAs">Save as…</button>
      <button v-if="!desktop" @click="unlessMistyped(downloadCopy)"><Download />Download</button>
      <button class="primary" title="Ctrl+Enter" @click="run"><Play />Run…</button>
    </TitleBar>
    <div class="columns main-first grow">
      <div class="stack main">
        <EditorMap v-if="showsMap" class="grow" />
        <template v-else>
          <PanelCard title="Delay profile" class="grow">
            <TapsPicture
              class="grow"
              :class="{ stale: editor.problems.length > 0 }"
              label="Mean gain against delay"
              :taps="editor.plan?.links.at(editor.link)?.taps ?? []"
            />
          </PanelCard>
          <div v-if="tables.length > 0" :key="editor.link" class="card scroll padded fields tables">
            <SchemaField
              v-for="table in tables"
              :key="table.name"
              v-bind="table"
              :path="[...channelPath, table.name]"
              open
            />
          </div>
        </template>
        <div v-if="editor.problems.length > 0" class="note error row problem" role="status">
          <span class="grow">
            {{ problemText(editor.problems[0]) }}
            <template v-if="editor.problems.length > 1">(and {{ editor.problems.length - 1 }} more)</template>
          </span>
          <button class="quiet" @click="showProblem">Show</button>
        </div>
        <WarningNotes :warnings="editor.plan?.warnings" />
      </div>
      <SettingsPanel :schema :elsewhere="tables.map(({ name }) => name)" />
    </div>
    <DesignStrip />
    <RunDialog
      v-if="showsRun && store.edited"
      :scenario="store.edited"
      :shown="editor.document"
      :seed="resolved?.seed"
      :duration-s="resolved?.durationS"
      @close="showsRun = false"
    />
  </div>
</template>

<style scoped>
h2 {
  max-width: 35%;
  font-size: 1.15em;
}

.main {
  min-height: 0;
}

.tables {
  flex: none;
  max-height: 58%;
}

.tables > :first-child {
  margin-top: -8px;
  border-top: 0;
}

.stale {
  opacity: 0.35;
}

.problem {
  padding-block: 3px;
}

.problem button {
  font-weight: 600;
  text-decoration: underline;
}
</style>
