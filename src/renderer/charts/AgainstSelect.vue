<script setup lang="ts">
import type { Against } from '../../api/record-plots.ts';

const against = defineModel<Against>({ required: true });
</script>

<template>
  <select v-model="against" aria-label="Horizontal axis">
    <option value="time">Against time</option>
    <option value="distance">Against distance</option>
  </select>
</template>
