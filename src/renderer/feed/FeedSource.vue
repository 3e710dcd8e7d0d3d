<script setup lang="ts">
import { Plug } from '@lucide/vue';
import { computed } from 'vue';
import { FEED_KINDS, type FeedKind, type FeedSetup } from '../../api/feeds.ts';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';

const props = defineProps<{ setup: FeedSetup; disabled: boolean }>();
const emit = defineEmits<{ change: [changes: Partial<FeedSetup>] }>();

const kind = computed(() => FEED_KINDS[props.setup.kind]);
const textOf = (event: Event): string => (event.target as HTMLInputElement).value;

function shift(axis: number, metres = 0): void {
  const [x, y] = props.setup.offsetM;
  emit('change', { offsetM: axis === 0 ? [metres, y] : [x, metres] });
}
</script>

<template>
  <PanelCard title="Simulator">
    <template #tools>
      <button :disabled :aria-pressed="setup.enabled" @click="emit('change', { enabled: !setup.enabled })">
        <Plug />Follow the feed
      </button>
    </template>
    <fieldset class="pairs padded" :disabled aria-label="The feed's set-up">
      <label class="field wide">
        <span>Protocol</span>
        <select
          :value="setup.kind"
          @change="emit('change', { kind: textOf($event) as FeedKind, port: undefined })"
        >
          <option v-for="({ title }, value) in FEED_KINDS" :key="value" :value>{{ title }}</option>
        </select>
      </label>
      <label class="field host" :title="kind.listens ? '0.0.0.0 hears other machines too' : undefined">
        <span>{{ kind.listens ? 'Listen on' : "Simulator's host" }}</span>
        <input
          :value.attr="setup.host"
          spellcheck="false"
          @change="emit('change', { host: textOf($event).trim() || '127.0.0.1' })"
        />
      </label>
      <NumberField
        label="Port"
        :fallback="kind.port"
        :model-value="setup.port"
        @update:model-value="emit('change', { port: $event })"
      />
      <NumberField
        label="Duration"
        unit="s"
        fallback="Scenario's"
        :model-value="setup.durationS"
        @update:model-value="emit('change', { durationS: $event })"
      />
      <NumberField
        label="Lead"
        unit="ms"
        hint="How far ahead of the radio frames are sent. It adds to the delay"
        :model-value="setup.leadMs"
        @update:model-value="emit('change', { leadMs: $event ?? 10 })"
      />
      <NumberField
        label="Top speed"
        unit="m/s"
        hint="The Doppler window is laid out for it"
        :model-value="setup.maxSpeedMps"
        @update:model-value="emit('change', { maxSpeedMps: $event ?? 50 })"
      />
      <NumberField
        label="Rotation"
        unit="°"
        hint="Turns the feed counter-clockwise about its origin"
        :model-value="setup.rotationDeg"
        @update:model-value="emit('change', { rotationDeg: $event ?? 0 })"
      />
      <NumberField
        v-for="(name, axis) in ['Offset east', 'Offset north']"
        :key="name"
        :label="name"
        unit="m"
        :model-value="setup.offsetM[axis]"
        @update:model-value="shift(axis, $event)"
      />
    </fieldset>
  </PanelCard>
</template>

<style scoped>
fieldset {
  --fields: 3;
}

.host {
  grid-column: span 2;
}
</style>
