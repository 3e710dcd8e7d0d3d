<script setup lang="ts">
// Chooses `useCurrentScenario().current`. The scenario in the editor is offered with its unsaved edits.
import { computed, shallowRef, watch } from 'vue';
import { link } from '../bench/call.ts';
import { type CurrentScenario, useCurrentScenario } from './current-scenario.ts';
import { nameOf, useLibrary } from './library-store.ts';

const { label = 'Scenario' } = defineProps<{ label?: string; disabled?: boolean }>();
const [store, library] = [useCurrentScenario(), useLibrary()];
watch(link, (state) => state === 'online' && library.refresh(), { immediate: true });

const valueOf = ({ ref }: CurrentScenario): string => (ref.draft ? 'edited' : ref.id);
const isListed = ({ ref }: CurrentScenario): boolean =>
  !ref.draft && Boolean(library.entries?.some(({ id }) => id === ref.id));
const first = shallowRef(store.current);
const unlisted = computed(() => {
  const known = [first.value, store.edited, store.current].filter((one) => one !== null);
  const live = known.filter((one) => !isListed(one) && (!one.ref.draft || one === store.edited));
  return new Map(live.map((one) => [valueOf(one), one]));
});

const chosen = computed({
  get: () => valueOf(store.current),
  set(id) {
    const entry = library.entries?.find((one) => one.id === id);
    store.current = unlisted.value.get(id) ?? (entry ? { ref: { id }, name: nameOf(entry) } : store.current);
  },
});
</script>

<template>
  <label class="field">
    <span>{{ label }}</span>
    <select v-model="chosen" :disabled>
      <option v-for="[value, { ref, name }] in unlisted" :key="value" :value>
        {{ name }}{{ ref.draft ? ' (unsaved)' : '' }}
      </option>
      <optgroup v-for="{ title, entries } in library.groups" :key="title" :label="title">
        <option v-for="entry in entries" :key="entry.id" :value="entry.id">{{ nameOf(entry) }}</option>
      </optgroup>
    </select>
  </label>
</template>

<style scoped>
select {
  width: 100%;
  text-overflow: ellipsis;
}
</style>
