<script setup lang="ts">
import type { WhichRadio } from '../../api/validate.ts';

const radio = defineModel<WhichRadio>();
</script>

<template>
  <label class="field wide">
    <span>Radio</span>
    <select v-model="radio">
      <option value="virtual">The virtual radio</option>
      <option value="bench">The bench's own, as set up</option>
    </select>
  </label>
</template>
