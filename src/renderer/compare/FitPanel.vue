<script setup lang="ts">
import { Save } from '@lucide/vue';
import { fitFigures, fitRows } from '../../api/compare-figures.ts';
import type { Fit } from '../../api/compare.ts';
import PanelCard from '../components/PanelCard.vue';

defineProps<{ fit: Fit }>();
defineEmits<{ save: [] }>();
</script>

<template>
  <PanelCard title="Fitted model">
    <template #tools
      ><button class="quiet" @click="$emit('save')"><Save />Save as a scenario</button></template
    >
    <div class="scroll" tabindex="0" role="group" aria-label="The fit's figures">
      <table>
        <thead>
          <tr>
            <th>Quantity</th>
            <th class="number">Before</th>
            <th class="number">After</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="[name, before, after] in fitRows(fit)" :key="name">
            <th scope="row">{{ name }}</th>
            <td class="number">{{ before }}</td>
            <td class="number">{{ after }}</td>
          </tr>
          <tr v-for="[name, value] in fitFigures(fit)" :key="name">
            <th scope="row" colspan="2" class="muted">{{ name }}</th>
            <td class="number">{{ value }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </PanelCard>
</template>
