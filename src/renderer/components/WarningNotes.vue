<script setup lang="ts">
// Many of them scroll, so that they never push the results out of view.
defineProps<{ warnings: readonly string[] | undefined }>();
</script>

<template>
  <div v-if="warnings?.length" class="note warning scroll" tabindex="0" role="status" aria-label="Warnings">
    <p v-for="warning in warnings" :key="warning">{{ warning }}</p>
  </div>
</template>

<style scoped>
div {
  flex: none;
  max-height: 7.5em;
}

p + p {
  margin-top: 4px;
}
</style>
