<script setup lang="ts">
import { hrefOf } from '../shell/route.ts';
import { useLive } from './live-store.ts';
import StateBadge from './StateBadge.vue';

const live = useLive();
</script>

<template>
  <div v-if="live.status" role="status" aria-label="The bench's state">
    <a class="row" :href="hrefOf('live')">
      <span class="muted">Bench</span>
      <span v-if="live.active && live.status.health?.bypass" class="badge warning">Bypass</span>
      <StateBadge :state="live.status.state" />
    </a>
  </div>
</template>

<style scoped>
a {
  text-decoration: none;
}
</style>
