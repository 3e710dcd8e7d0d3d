<script setup lang="ts">
import type { WhichRadio } from '../../api/validate.ts';

const radio = defineModel<WhichRadio>();
</script>

<template>
  <label class="field wide">
    <span>Radio</span>
    <select v-model="radio">
      <option value="virtual">Virtual radio</option>
      <option value="bench">As set up under Devices</option>
    </select>
  </label>
</template>
