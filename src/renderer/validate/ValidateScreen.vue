<script setup lang="ts">
import { computed } from 'vue';
import BudgetTab from './BudgetTab.vue';
import SensitivityTab from './SensitivityTab.vue';
import { hrefOf, route } from '../shell/route.ts';
import FilesTab from './FilesTab.vue';
import ValidationTab from './ValidationTab.vue';

const TABS = [
  { id: 'sounder', title: 'Sounder', component: ValidationTab },
  { id: 'budget', title: 'Error budget', component: BudgetTab },
  { id: 'sensitivity', title: 'Sensitivity', component: SensitivityTab },
  { id: 'files', title: 'Channel files', component: FilesTab },
];
const current = computed(() => TABS.find(({ id }) => id === route.value.parts[0]) ?? TABS[0]);
</script>

<template>
  <div class="screen">
    <nav class="row" aria-label="Tools">
      <a
        v-for="{ id, title } in TABS"
        :key="id"
        class="tab"
        :href="hrefOf('validate', id)"
        :aria-current="id === current.id ? 'page' : undefined"
        >{{ title }}</a
      >
    </nav>
    <component :is="current.component" />
  </div>
</template>

<style scoped>
nav {
  flex: none;
  margin-top: -4px;
  border-bottom: 1px solid var(--border);
}
</style>
