<script setup lang="ts">
import { computed } from 'vue';
import NumberField from '../components/NumberField.vue';
import type { OptionField } from './option-fields.ts';

const { field } = defineProps<{ field: OptionField }>();
const value = defineModel<unknown>();
const problem = computed(() => field.check(value.value));

function enter(event: Event): void {
  const text = (event.target as HTMLInputElement).value.trim();
  const items = text.split(/[,;\s]+/).filter(Boolean);
  const list = items.map((item) => (Number.isFinite(Number(item)) ? Number(item) : item));
  value.value = text === '' ? undefined : field.kind === 'list' ? list : text;
}
</script>

<template>
  <NumberField
    v-if="field.kind === 'number'"
    :model-value="typeof value === 'number' ? value : undefined"
    :label="field.label"
    :unit="field.unit"
    :scale="field.scale"
    :fallback="field.fallback"
    :hint="field.hint"
    :error="problem"
    @update:model-value="value = $event"
  />
  <label v-else class="field" :title="field.hint">
    <span class="truncate">{{ field.unit ? `${field.label} (${field.unit})` : field.label }}</span>
    <select v-if="field.kind === 'choice'" v-model="value">
      <option
        v-for="choice in field.choices"
        :key="String(choice)"
        :value="choice === field.fallback ? undefined : choice"
      >
        {{ choice }}
      </option>
    </select>
    <input
      v-else
      :value="[value ?? []].flat().join(', ')"
      :placeholder="String(field.fallback)"
      :aria-invalid="Boolean(problem)"
      @change="enter"
    />
    <span v-if="problem" class="problem" role="alert">{{ problem }}</span>
  </label>
</template>

<style scoped>
.problem {
  color: var(--error);
}
</style>
