<script setup lang="ts">
const link = defineModel<string | undefined>({ set: (id) => id?.trim() || undefined });
</script>

<template>
  <label class="field">
    <span>Link</span>
    <input v-model.lazy="link" placeholder="The first" autocomplete="off" />
  </label>
</template>
