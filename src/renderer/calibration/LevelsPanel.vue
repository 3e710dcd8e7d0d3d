<script setup lang="ts">
import { type CalibrationView, GOAL_DBC, linesOf } from '../../api/calibration.ts';
import PanelCard from '../components/PanelCard.vue';
import { LINE_STYLES, signed } from './lines.ts';

defineProps<{ view: CalibrationView; disabled: boolean }>();
defineEmits<{ best: []; suggested: [] }>();

const toneOf = (dbc: number | undefined): string =>
  dbc === undefined ? '' : dbc <= GOAL_DBC ? 'good' : 'warning';
</script>

<template>
  <PanelCard title="Levels (dBc)">
    <template #tools>
      <button class="quiet" title="B" :disabled="disabled || !view.suggestion" @click="$emit('best')">
        Go to best
      </button>
      <button class="quiet" title="N" :disabled="disabled || !view.suggestion" @click="$emit('suggested')">
        Try suggested
      </button>
    </template>
    <table>
      <thead>
        <tr>
          <th>Line</th>
          <th v-for="name in ['Before', 'Now', 'Best', 'Suggested next']" :key="name" class="number">
            {{ name }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="[line] in linesOf(view.plan.linesHz)" :key="line">
          <th scope="row" class="truncate">{{ LINE_STYLES[line].name }}</th>
          <td class="number">{{ signed(view.before[line]) }}</td>
          <td class="number">
            <span class="badge" :class="toneOf(view.reading?.dbc[line])">{{
              signed(view.reading?.dbc[line])
            }}</span>
          </td>
          <td class="number">{{ signed(view.best[line]?.dbc) }}</td>
          <td class="number muted">
            {{ signed(view.suggestion?.[line]?.re, 4) }}, {{ signed(view.suggestion?.[line]?.im, 4) }}
          </td>
        </tr>
      </tbody>
    </table>
  </PanelCard>
</template>

<style scoped>
th,
td {
  padding: 3px 8px;
}
</style>
