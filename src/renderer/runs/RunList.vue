<script setup lang="ts">
import { computed, ref } from 'vue';
import { amount, perText } from '../../api/record-plots.ts';
import { MAX_OVERLAID_RUNS, type RecordEntry } from '../../api/records.ts';
import { localTime } from '../components/local-time.ts';
import StateBadge from '../live/StateBadge.vue';
import { hrefOf } from '../shell/route.ts';

const props = defineProps<{ entries: RecordEntry[] }>();
const chosen = defineModel<string[]>({ required: true });

const PAGE = 100;

const search = ref('');
const most = ref(PAGE);
const found = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/);
  return props.entries.filter(({ id, name, operator, notes, scenario, state }) => {
    const text = [id, name, operator, notes, scenario, state].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
});
</script>

<template>
  <section class="card list" aria-label="Recorded runs">
    <input
      v-model="search"
      type="search"
      aria-label="Search the runs"
      placeholder="Search name, operator, notes, date"
    />
    <ul class="scroll grow">
      <li
        v-for="entry in found.slice(0, most)"
        :key="entry.id"
        class="row"
        :class="{ chosen: chosen.includes(entry.id) }"
      >
        <input
          v-model="chosen"
          type="checkbox"
          title="Overlay"
          :value="entry.id"
          :aria-label="`Overlay ${entry.name}`"
          :disabled="chosen.length >= MAX_OVERLAID_RUNS && !chosen.includes(entry.id)"
        />
        <a class="grow" :href="hrefOf('runs', entry.id)">
          <span class="row">
            <b class="truncate grow" :title="entry.name">{{ entry.name }}</b>
            <StateBadge v-if="entry.state !== 'finished'" :state="entry.state" />
          </span>
          <span class="row muted">
            <span class="truncate grow">{{
              [localTime(entry.startedAt), entry.operator].filter(Boolean).join(' · ')
            }}</span>
            <span v-if="entry.summary.framesSent"
              >{{ amount(entry.summary.emulatedS, 0, 's') }} · PER {{ perText(entry.summary) }}</span
            >
          </span>
        </a>
      </li>
      <li v-if="found.length > most">
        <button class="quiet" @click="most += PAGE">Show more of {{ found.length }}</button>
      </li>
      <li v-if="found.length === 0" class="muted padded">No run matches.</li>
    </ul>
  </section>
</template>

<style scoped>
.list {
  display: flex;
  flex-direction: column;
  min-height: 0;
}

[type='search'] {
  margin: 8px;
}

ul {
  margin: 0;
  padding: 0;
  list-style: none;
}

li {
  padding-left: 6px;
  border-top: 1px solid var(--border);
}

li:hover {
  background: var(--raised);
}

li.chosen {
  background: var(--accent-soft);
}

a {
  padding: 7px var(--gap) 7px 0;
  outline-offset: -2px;
  color: inherit;
  text-decoration: none;
}
</style>
