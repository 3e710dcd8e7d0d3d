<script setup lang="ts">
import { ChartLine, Pause, RotateCcw } from '@lucide/vue';
import { ref } from 'vue';
import type { RecordDetails } from '../../api/records.ts';
import { usePoll } from '../bench/poll.ts';
import { go } from '../shell/route.ts';
import { useShortcuts } from '../shell/shortcuts.ts';
import TimeSlider from './TimeSlider.vue';

const props = defineProps<{ record: RecordDetails; endS: number; autoplay: boolean }>();
const atS = defineModel<number>({ required: true });

const SPEEDS = [0.25, 1, 4, 16];
const TICK_MS = 50;

const playing = ref(props.autoplay);
const speed = ref(1);
let tickedMs = performance.now();

const moveTo = (toS: number): number =>
  (atS.value = Math.min(props.endS, Math.max(props.record.startS, toS)));

usePoll(TICK_MS, async () => {
  const stepS = (speed.value * (performance.now() - tickedMs)) / 1000;
  tickedMs = performance.now();
  if (playing.value && moveTo(atS.value + stepS) >= props.endS) playing.value = false;
});

function playOrPause(): void {
  if (atS.value >= props.endS) moveTo(-Infinity);
  playing.value = !playing.value;
}

useShortcuts([
  { keys: 'Space', what: 'Play or pause the replay', action: playOrPause, menu: 'play-pause' },
  { keys: 'ArrowLeft', what: '1 s back', action: () => moveTo(atS.value - 1) },
  { keys: 'ArrowRight', what: '1 s on', action: () => moveTo(atS.value + 1) },
  { keys: 'Home', what: 'To the start', action: () => moveTo(-Infinity) },
]);
</script>

<template>
  <div class="row" role="group" aria-label="Replay controls">
    <slot />
    <button class="play" title="Space" @click="playOrPause">
      <component :is="playing ? Pause : RotateCcw" />{{ playing ? 'Pause' : 'Replay' }}
    </button>
    <select v-model="speed" aria-label="Replay speed">
      <option v-for="factor in SPEEDS" :key="factor" :value="factor">{{ factor }}×</option>
    </select>
    <TimeSlider
      label="Time in the replay"
      :time-s="atS"
      :from-s="record.startS"
      :to-s="endS"
      @scrub="moveTo"
    />
    <button @click="go('runs', record.id)"><ChartLine />Results</button>
  </div>
</template>

<style scoped>
.play {
  min-width: 92px;
}
</style>
