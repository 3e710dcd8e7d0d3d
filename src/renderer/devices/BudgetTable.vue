<script setup lang="ts">
import type { BudgetView } from '../../api/devices.ts';
import { amount } from '../../api/record-plots.ts';

defineProps<{ budget: BudgetView }>();
</script>

<template>
  <table aria-label="Levels">
    <thead>
      <tr>
        <th scope="col">Level, with {{ amount(budget.digitalGainDb, 1, 'dB') }} of digital gain</th>
        <th scope="col" class="number" title="With less, the output converter clips">
          Least path loss, {{ amount(budget.leastLossDb, 0, 'dB') }}
        </th>
        <th scope="col" class="number" title="A deeper fade is below what the output converter represents">
          Most path loss, {{ amount(budget.mostLossDb, 0, 'dB') }}
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, unit, levels } in budget.points" :key="name">
        <th scope="row">{{ name }}</th>
        <td v-for="(level, i) in levels" :key="i" class="number">{{ amount(level, 1, unit) }}</td>
      </tr>
    </tbody>
  </table>
</template>
