<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <section class="card panel" :aria-label="title">
    <div class="row head">
      <h2 class="truncate">{{ title }}</h2>
      <div class="row grow tools"><slot name="tools" /></div>
    </div>
    <slot />
  </section>
</template>

<style scoped>
.panel {
  position: relative;
  display: flex;
  flex-direction: column;
  min-height: 0;
  overflow: hidden;
}

.head {
  flex: none;
  min-height: 34px;
  padding: 2px 6px 2px var(--gap);
  border-bottom: 1px solid var(--border);
}

.tools {
  flex-basis: auto;
  justify-content: end;
  gap: 4px;
}

.tools :deep(select) {
  min-height: 26px;
  padding-block: 1px;
}
</style>
