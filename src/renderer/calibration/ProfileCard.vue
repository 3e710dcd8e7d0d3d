<script setup lang="ts">
import { Download, Trash } from '@lucide/vue';
import { computed } from 'vue';
import { type Line, LINES, type ProfileEntry } from '../../api/calibration.ts';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import ErrorNote from '../components/ErrorNote.vue';
import SimulatedBadge from '../components/SimulatedBadge.vue';
import { notifyError } from '../shell/notices.ts';
import { LINE_STYLES, megahertz, signed } from './lines.ts';

const props = defineProps<{ entry: ProfileEntry }>();
defineEmits<{ remove: [] }>();

function rangeOf(values: number[], format: (value: number) => string): string {
  if (values.length === 0) return '–';
  return [...new Set([Math.min(...values), Math.max(...values)].map((value) => format(value)))].join(' to ');
}

const tables = computed(() => {
  const { entry } = props;
  if ('problem' in entry) return [];
  return LINES.map((line) => {
    const rows = entry.tables[line];
    return {
      ...{ line, points: rows.length },
      los: rangeOf(
        rows.map(({ loHz }) => loHz),
        megahertz,
      ),
      gains: rangeOf(
        rows.flatMap(({ gainDb }) => gainDb ?? []),
        String,
      ),
      left: rangeOf(
        rows.flatMap(({ afterDbc }) => afterDbc ?? []),
        signed,
      ),
    };
  });
});

function exportUhd(line: Line): void {
  if (line !== 'rxDc')
    call('calibration.exportUhd', { serial: props.entry.serial, line }).then(deliver, notifyError);
}
</script>

<template>
  <section class="card" :aria-label="`Profile of ${entry.serial}`">
    <div class="row padded">
      <h3 class="truncate">{{ entry.serial }}</h3>
      <template v-if="!('problem' in entry)">
        <span class="muted truncate">{{ entry.name }}, revision {{ entry.revision }}</span>
        <SimulatedBadge v-if="entry.simulated" />
        <span v-if="entry.old" class="badge warning">{{ entry.ageDays }} days old</span>
      </template>
      <span class="grow" />
      <button class="quiet" :aria-label="`Remove the profile of ${entry.serial}`" @click="$emit('remove')">
        <Trash />
      </button>
    </div>
    <ErrorNote v-if="'problem' in entry" :text="entry.problem" />
    <table v-else>
      <thead>
        <tr>
          <th>Line</th>
          <th class="number">Points</th>
          <th>LO</th>
          <th class="number">Gain (dB)</th>
          <th class="number">Left (dBc)</th>
          <th class="number">For UHD</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ line, points, los, gains, left } in tables" :key="line">
          <th scope="row">{{ LINE_STYLES[line].name }}</th>
          <td class="number">{{ points }}</td>
          <td>{{ los }}</td>
          <td class="number">{{ gains }}</td>
          <td class="number">{{ left }}</td>
          <td class="number">
            <button
              v-if="line !== 'rxDc' && points > 0"
              class="quiet"
              :aria-label="`Export ${LINE_STYLES[line].name} as .cal`"
              @click="exportUhd(line)"
            >
              <Download />.cal
            </button>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
tbody tr {
  height: 32px;
}

tbody :is(th, td) {
  padding-block: 0;
}
</style>
