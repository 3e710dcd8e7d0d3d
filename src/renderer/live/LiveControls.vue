<script setup lang="ts">
import { Pause, Play, Snowflake, Spline, Square } from '@lucide/vue';
import { computed } from 'vue';
import type { LiveStatus } from '../../api/live.ts';
import type { RecordDetails } from '../../api/records.ts';
import { call } from '../bench/call.ts';
import { notifyError } from '../shell/notices.ts';
import { useShortcuts } from '../shell/shortcuts.ts';
import TimeSlider from './TimeSlider.vue';

const props = defineProps<{ status: LiveStatus; record: RecordDetails }>();
const frozen = defineModel<boolean>('frozen', { required: true });

const paused = computed(() => props.status.state === 'paused');
const stopping = computed(() => props.status.state === 'stopping');
const bypass = computed(() => props.status.health?.bypass ?? false);
const timeS = computed(() => props.status.health?.timeS ?? props.record.startS);

const playOrPause = (): unknown => call(paused.value ? 'live.resume' : 'live.pause', {}).catch(notifyError);
const stop = (): unknown => call('live.stop', {}).catch(notifyError);
const toggleBypass = (): unknown => call('live.bypass', { on: !bypass.value }).catch(notifyError);
const seek = (toS: number): unknown => call('live.seek', { timeS: toS }).catch(notifyError);

useShortcuts([
  { keys: 'Space', what: 'Pause or resume', action: playOrPause, menu: 'play-pause' },
  { keys: 'Shift+S', what: 'Stop', action: stop, menu: 'stop' },
  { keys: 'B', what: 'Bypass', action: toggleBypass, menu: 'bypass' },
  { keys: 'F', what: 'Freeze the view', action: () => (frozen.value = !frozen.value) },
  { keys: 'ArrowLeft', what: 'Seek 1 s back', action: () => seek(timeS.value - 1) },
  { keys: 'ArrowRight', what: 'Seek 1 s on', action: () => seek(timeS.value + 1) },
  { keys: 'Home', what: 'Seek to the start', action: () => seek(props.record.startS) },
]);
</script>

<template>
  <div class="row" role="group" aria-label="Run controls">
    <button class="primary" :disabled="stopping" title="Space" @click="playOrPause">
      <component :is="paused ? Play : Pause" />{{ paused ? 'Resume' : 'Pause' }}
    </button>
    <button :disabled="stopping" title="Shift+S" @click="stop"><Square />Stop</button>
    <button
      :disabled="stopping"
      :aria-pressed="bypass"
      title="No fading, at the same mean level (B)"
      @click="toggleBypass"
    >
      <Spline />Bypass
    </button>
    <span
      v-if="status.followsFeed"
      class="badge info"
      title="The simulator sets the time, so there is no seek"
      >Live feed</span
    >
    <TimeSlider
      :disabled="status.followsFeed"
      label="Seek in the scenario"
      :time-s
      :from-s="record.startS"
      :to-s="record.startS + record.durationS"
      @seek="seek"
    />
    <button :aria-pressed="frozen" title="Holds the view; the run goes on (F)" @click="frozen = !frozen">
      <Snowflake />Freeze view
    </button>
  </div>
</template>

<style scoped>
.primary {
  min-width: 100px;
}
</style>
