<script setup lang="ts">
import type { FeedView } from '../../api/feeds.ts';
import { amount } from '../../api/record-plots.ts';
import type { FedVehicle } from './ends.ts';

defineProps<{ view: FeedView }>();

const MAX_ROWS = 100;
const COLUMNS: Record<string, (vehicle: FedVehicle) => string> = {
  'East (m)': ({ x }) => amount(x, 1),
  'North (m)': ({ y }) => amount(y, 1),
  'Heading (°)': ({ headingRad }) =>
    amount(((Math.round((headingRad * 180) / Math.PI) % 360) + 360) % 360, 0),
  'Speed (km/h)': ({ velocityMps }) => amount(velocityMps ? 3.6 * Math.hypot(...velocityMps) : null, 0),
  'Size (m)': ({ lengthM, widthM, heightM }) =>
    [lengthM, widthM, heightM].map((m) => amount(m, 2)).join(' × '),
};
</script>

<template>
  <div class="scroll" tabindex="0" role="group" aria-label="The feed's vehicles and faults">
    <p v-if="view.health.problem" class="note warning">No connection: {{ view.health.problem }}.</p>
    <p v-for="{ cause, count } in view.health.faults" :key="cause" class="note warning">
      Skipped ({{ count }}×): {{ cause }}
    </p>
    <table>
      <thead>
        <tr>
          <th>Id</th>
          <th>Name</th>
          <th v-for="(_, title) in COLUMNS" :key="title" class="number">{{ title }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="vehicle in view.vehicles.slice(0, MAX_ROWS)" :key="vehicle.id">
          <td class="truncate">{{ vehicle.id }}</td>
          <td class="truncate">{{ vehicle.name }}</td>
          <td v-for="(cell, title) in COLUMNS" :key="title" class="number">{{ cell(vehicle) }}</td>
        </tr>
      </tbody>
    </table>
    <p v-if="view.vehicles.length > MAX_ROWS" class="muted padded">The first {{ MAX_ROWS }} are listed.</p>
  </div>
</template>

<style scoped>
table {
  table-layout: fixed;
}

th:last-child {
  width: 160px;
}

.note {
  margin: 4px;
}
</style>
