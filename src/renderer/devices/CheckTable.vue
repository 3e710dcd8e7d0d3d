<script setup lang="ts">
import type { Check } from '../../api/devices.ts';

defineProps<{ checks: Check[] }>();

const STATES = {
  ok: { text: 'OK', tone: 'good' },
  absent: { text: 'Absent', tone: '' },
  warning: { text: 'Warning', tone: 'warning' },
  failed: { text: 'Failed', tone: 'error' },
};
</script>

<template>
  <table>
    <tbody>
      <tr v-for="({ name, state, found, mend }, i) in checks" :key="i">
        <th scope="row">{{ name }}</th>
        <td class="state">
          <span class="badge" :class="STATES[state].tone">{{ STATES[state].text }}</span>
        </td>
        <td class="found">
          {{ found }}<code v-if="mend" class="note">{{ mend }}</code>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th,
td {
  vertical-align: baseline;
}

th,
.state {
  width: 0;
  padding-right: 0;
  white-space: nowrap;
}

.found {
  overflow-wrap: anywhere;
}

code {
  display: block;
  margin-top: 3px;
  padding-block: 3px;
  color: inherit;
  user-select: all;
}
</style>
