<script setup lang="ts">
defineProps<{ text: string | null | undefined }>();
</script>

<template>
  <p v-if="text" class="note error" role="alert">{{ text }}</p>
</template>
