<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ title: string; icon?: Component }>();
</script>

<template>
  <div class="empty grow">
    <component :is="icon" v-if="icon" class="muted icon" />
    <h2>{{ title }}</h2>
    <p class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 10px;
  padding: 16px;
  text-align: center;
}

svg.icon {
  width: 36px;
  height: 36px;
}

h2 {
  font-size: 1.2em;
}

p {
  max-width: 460px;
  overflow-wrap: anywhere;
}
</style>
