<script setup lang="ts">
// An empty field is undefined. `scale` is the value of one shown unit: 1e9 shows Hz as GHz.
import { computed, ref, useId, watch } from 'vue';

const props = defineProps<{
  label: string;
  unit?: string;
  scale?: number;
  fallback?: number | string;
  hint?: string;
  error?: string | null;
  disabled?: boolean;
}>();
const value = defineModel<number | undefined>();
const id = useId();

const shown = (number: number | string | undefined): string =>
  typeof number === 'number' ? String(Number((number / (props.scale ?? 1)).toPrecision(15))) : (number ?? '');
const text = ref(shown(value.value));
const typo = ref<string | null>(null);
const problem = computed(() => typo.value ?? props.error);

watch(value, () => ([text.value, typo.value] = [shown(value.value), null]));

function commit(event: Event): void {
  const typed = text.value.trim().replace('−', '-');
  const number = Number(typed.replace(',', '.'));
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(typed)) typo.value = 'Use a decimal point, and no thousands separator.';
  else typo.value = Number.isFinite(number) ? null : 'This is not a number.';
  // A form must not be sent with the old value behind a slip.
  (event.target as HTMLInputElement).setCustomValidity(typo.value ?? '');
  if (!typo.value)
    value.value = typed === '' ? undefined : Number((number * (props.scale ?? 1)).toPrecision(15));
}
</script>

<template>
  <div class="field" :title="hint">
    <label :for="id" class="truncate"
      >{{ label }}<template v-if="unit"> ({{ unit }})</template></label
    >
    <input
      :id
      v-model="text"
      inputmode="decimal"
      autocomplete="off"
      :disabled
      :placeholder="shown(fallback)"
      :aria-invalid="Boolean(problem)"
      :aria-describedby="problem ? `${id}-problem` : undefined"
      @change="commit"
    />
    <span v-if="problem" :id="`${id}-problem`" class="problem" role="alert">{{ problem }}</span>
  </div>
</template>

<style scoped>
.problem {
  color: var(--error);
  overflow-wrap: anywhere;
}
</style>
