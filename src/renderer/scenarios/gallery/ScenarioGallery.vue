<script setup lang="ts">
import { FolderOpen, Import, ListPlus, MapPlus, Play, SearchX } from '@lucide/vue';
import { computed, ref, shallowReactive, shallowRef, watch } from 'vue';
import type { DraftEntry, ScenarioEntry, ScenarioPreview } from '../../../api/scenarios.ts';
import { call, link } from '../../bench/call.ts';
import { useTask } from '../../bench/task.ts';
import EmptyState from '../../components/EmptyState.vue';
import ErrorNote from '../../components/ErrorNote.vue';
import { localTime } from '../../components/local-time.ts';
import { useLive } from '../../live/live-store.ts';
import { notifyError } from '../../shell/notices.ts';
import { go } from '../../shell/route.ts';
import { type CurrentScenario, DEMO, useCurrentScenario } from '../current-scenario.ts';
import { useEditor } from '../editor/editor-store.ts';
import { useLibrary } from '../library-store.ts';
import { useOpening } from '../opening-store.ts';
import { ask } from '../question.ts';
import RunDialog from '../RunDialog.vue';
import ScenarioCard from './ScenarioCard.vue';

const [library, opening, editor, live] = [useLibrary(), useOpening(), useEditor(), useLive()];
const [store, loading] = [useCurrentScenario(), useTask()];
const previews = shallowReactive(new Map<string, ScenarioPreview>());
const toRun = shallowRef<CurrentScenario | null>(null);
const search = ref('');

const groups = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/);
  const matches = ({ file, summary }: ScenarioEntry): boolean =>
    words.every((word) => `${file} ${summary?.name} ${summary?.description}`.toLowerCase().includes(word));
  return library.groups
    .map(({ title, entries }) => ({ title, entries: entries.filter(matches) }))
    .filter(({ entries }) => entries.length > 0);
});
const leftDrafts = computed(() =>
  opening.isResuming ? [] : library.drafts.filter(({ key }) => key !== editor.key),
);

function load(): Promise<unknown> {
  return loading.run(async ({ signal }) => {
    await library.refresh();
    const entries = library.groups.flatMap((group) => group.entries);
    // Large files, which have no summary yet, come last.
    for (const { id } of entries.toSorted((a, b) => Number(!a.summary) - Number(!b.summary)))
      previews.set(id, await call('scenarios.preview', { id }, { signal }));
  });
}
watch(link, (state) => state === 'online' && load(), { immediate: true });

function runDemo(): void {
  store.current = DEMO;
  live.start({ scenario: DEMO.ref, demo: true }).catch(notifyError);
}

function edit({ id }: ScenarioEntry): void {
  if (editor.file?.id === id && editor.isDirty) go('scenarios', 'edit');
  else void opening.open(id);
}

async function discard({ key, name }: DraftEntry): Promise<void> {
  const text = `The unsaved edits of “${name}” will be lost.`;
  if (await ask({ title: 'Discard the edits?', text, choices: ['Discard'] }))
    await call('scenarios.dropDraft', { key }).then(library.refresh, notifyError);
}
</script>

<template>
  <div class="screen">
    <div class="row">
      <button v-if="live.active" class="primary" @click="go('live')"><Play />Watch the run</button>
      <button v-else class="primary" @click="runDemo"><Play />Run the demo</button>
      <span class="muted grow truncate">Simulated; it needs no hardware.</span>
      <input v-model="search" type="search" placeholder="Search" aria-label="Search the scenarios" />
      <button title="A road, a car and a roadside unit to draw on" @click="opening.create('street')">
        <MapPlus />New scene
      </button>
      <button title="A channel of explicit paths" @click="opening.create('paths')">
        <ListPlus />New paths
      </button>
      <button title="Or drop a file on the window (Ctrl+O)" @click="opening.pick"><FolderOpen />Open…</button>
      <button title="A map and a SUMO trace (Ctrl+I)" @click="go('scenarios', 'import')">
        <Import />Import…
      </button>
    </div>
    <div v-if="editor.file" class="note row banner" :class="editor.isDirty ? 'warning' : 'info'">
      <span class="grow truncate">
        “{{ editor.name }}” is in the editor{{ editor.isDirty ? ', with unsaved edits' : '' }}.
      </span>
      <button class="quiet" @click="go('scenarios', 'edit')">Continue editing</button>
    </div>
    <ErrorNote :text="library.error ?? loading.error" />
    <div class="scroll grow stack groups">
      <div v-for="draft in leftDrafts" :key="draft.key" class="note row banner warning">
        <span class="grow truncate">
          Unsaved edits of “{{ draft.name }}” were kept on {{ localTime(draft.changedMs) }}.
        </span>
        <button class="quiet" @click="opening.restore(draft.key)">Restore</button>
        <button class="quiet" @click="discard(draft)">Discard</button>
      </div>
      <section v-for="{ title, entries } in groups" :key="title" :aria-label="title">
        <h2>
          {{ title }} <span class="badge">{{ entries.length }}</span>
        </h2>
        <div class="cards">
          <ScenarioCard
            v-for="entry in entries"
            :key="entry.id"
            :entry
            :preview="previews.get(entry.id)"
            @edit="edit(entry)"
            @run="toRun = { ref: { id: entry.id }, name: $event }"
          />
        </div>
      </section>
      <p v-if="!library.entries && !library.error" class="muted" role="status">Reading the scenarios…</p>
      <EmptyState
        v-else-if="library.entries && groups.length === 0"
        title="No scenario matches"
        :icon="SearchX"
      >
        Names, descriptions and file names are searched.
      </EmptyState>
    </div>
    <RunDialog v-if="toRun" :scenario="toRun" @close="toRun = null" />
  </div>
</template>

<style scoped>
.banner {
  flex: none;
  padding-block: 3px;
}

.banner button {
  font-weight: 600;
  text-decoration: underline;
}

.groups {
  gap: 16px;
}

h2 {
  margin: 4px 0 8px;
  font-size: 1.08em;
}

.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(20em, 1fr));
  gap: var(--gap);
}
</style>
