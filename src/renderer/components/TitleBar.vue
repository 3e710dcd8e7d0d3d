<script setup lang="ts">
// Above whatever a screen has opened or computed: its name, its state and its details, then what can be done with it.
defineProps<{ title: string; detail?: string | null }>();
</script>

<template>
  <div class="row bar">
    <slot name="back" />
    <h2 class="truncate" :title>{{ title }}</h2>
    <slot name="badges" />
    <span class="muted truncate grow" :title="detail ?? undefined">{{ detail }}</span>
    <slot />
  </div>
</template>

<style scoped>
.bar {
  flex: none;
  min-height: 30px;
}

h2 {
  font-size: 1.15em;
}
</style>
