<script setup lang="ts">
import { CircleCheck, CircleX, Hourglass, Pause, Play, Square, TriangleAlert } from '@lucide/vue';
import type { Component } from 'vue';
import type { LiveState } from '../../api/live.ts';
import type { RecordEntry } from '../../api/records.ts';

type State = LiveState | RecordEntry['state'];
defineProps<{ state: State }>();

/** Each has a word and a shape too, so that none is told by colour alone. */
const LOOKS: Record<State, [text: string, tone: string, icon: Component]> = {
  idle: ['Idle', '', Square],
  starting: ['Starting', 'info', Hourglass],
  running: ['Running', 'good', Play],
  paused: ['Paused', 'warning', Pause],
  stopping: ['Stopping', 'info', Hourglass],
  finished: ['Finished', 'info', CircleCheck],
  stopped: ['Stopped', '', Square],
  failed: ['Failed', 'error', CircleX],
  interrupted: ['Interrupted', 'warning', TriangleAlert],
  unreadable: ['Unreadable', 'error', CircleX],
};
</script>

<template>
  <span class="badge" :class="LOOKS[state][1]"><component :is="LOOKS[state][2]" />{{ LOOKS[state][0] }}</span>
</template>

<style scoped>
svg.lucide {
  width: 12px;
  height: 12px;
}
</style>
