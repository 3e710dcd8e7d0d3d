<script setup lang="ts">
import { computed } from 'vue';
import type { FeedSetup, Mount } from '../../api/feeds.ts';
import NumberField from '../components/NumberField.vue';
import { carrierOf, type End, type FedVehicle } from './ends.ts';

/** `vehicles` is null until the feed has sent a frame. */
const props = defineProps<{
  ends: End[];
  bindings: FeedSetup['bindings'];
  vehicles: FedVehicle[] | null;
  disabled: boolean;
}>();
const emit = defineEmits<{ change: [bindings: FeedSetup['bindings']] }>();

const MAX_SUGGESTIONS = 200;
const suggestions = computed(() => [
  ...new Set(props.vehicles?.slice(0, MAX_SUGGESTIONS).map(({ id, name }) => name ?? id)),
]);
const hasLinks = computed(() => props.ends.length > 2);
const titleOf = ({ link, end }: End): string =>
  `${end === 'tx' ? 'Transmitter' : 'Receiver'}${hasLinks.value ? `, link ${link}` : ''}`;
const isMissing = ({ to }: End): boolean =>
  typeof to === 'string' && Boolean(props.vehicles && !carrierOf(props.vehicles, to));
const textOf = (event: Event): string => (event.target as HTMLInputElement).value.trim();

/** Nothing gives the antenna back to the scenario. */
function bind({ link, end }: End, to: Mount | undefined): void {
  const others = props.bindings.filter((binding) => binding.link !== link || binding.end !== end);
  emit('change', to ? [...others, { link, end, to }] : others);
}

function mount(end: End, onVehicle: boolean): void {
  if (onVehicle === (typeof end.own === 'string')) return bind(end, undefined);
  const { x = 0, y = 0 } = carrierOf(props.vehicles ?? [], end.to) ?? {};
  bind(end, onVehicle ? (suggestions.value[0] ?? 'Ego') : [Math.round(x), Math.round(y)]);
}

function move(end: End, axis: number, metres = 0): void {
  const [x, y] = end.to as [number, number];
  bind(end, axis === 0 ? [metres, y] : [x, metres]);
}
</script>

<template>
  <p v-if="ends.length === 0" class="muted">
    This scenario has no geometric link, so a feed has nothing to move.
  </p>
  <div
    v-for="end in ends"
    :key="`${end.link}/${end.end}`"
    class="end"
    role="group"
    :aria-label="titleOf(end)"
  >
    <label class="field">
      <span class="truncate">{{ titleOf(end) }}</span>
      <select :disabled :value="typeof end.to" @change="mount(end, textOf($event) === 'string')">
        <option value="string">Vehicle</option>
        <option value="object">Fixed point</option>
      </select>
    </label>
    <label v-if="typeof end.to === 'string'" class="field wide">
      <span>Id or name<span v-if="isMissing(end)" class="missing">: not in the feed</span></span>
      <input
        list="fed-vehicles"
        maxlength="200"
        spellcheck="false"
        :disabled
        :value.attr="end.isBound ? end.to : ''"
        :placeholder="String(end.own)"
        :aria-invalid="isMissing(end)"
        @change="bind(end, textOf($event))"
      />
    </label>
    <template v-else>
      <NumberField
        v-for="(name, axis) in ['East', 'North']"
        :key="name"
        :label="name"
        unit="m"
        :disabled
        :model-value="end.to[axis]"
        @update:model-value="move(end, axis, $event)"
      />
    </template>
  </div>
  <datalist id="fed-vehicles">
    <option v-for="value in suggestions" :key="value" :value />
  </datalist>
</template>

<style scoped>
.end {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 8px;
}

.wide {
  grid-column: span 2;
}

.missing {
  color: var(--error);
}
</style>
