<script setup lang="ts">
import type { ModemStatus } from '../../api/modems.ts';
import { amount, percent } from '../../api/record-plots.ts';
import PanelCard from '../components/PanelCard.vue';
import { intervalText } from './states.ts';

defineProps<{ status: ModemStatus | null; locked: boolean }>();
defineEmits<{ follow: [sender: string] }>();

const COLUMNS = ['Frames', 'Lost', 'PER', '95 % interval', 'RSSI (dBm)', 'Twice', 'Reordered', 'Restarts'];
</script>

<template>
  <PanelCard title="Senders, since connecting" class="senders">
    <div v-if="status?.senders.length" class="scroll" tabindex="0">
      <table>
        <thead>
          <tr>
            <th>Sender</th>
            <th v-for="column in COLUMNS" :key="column" class="number">{{ column }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(each, i) in status.senders" :key="each.sender">
            <th scope="row">
              {{ each.sender || 'Unnamed' }}
              <span v-if="i === 0 && each.sender === (status.followed ?? '')" class="badge info"
                >Under test</span
              >
              <button
                v-else-if="each.sender"
                class="quiet"
                :disabled="locked"
                @click="$emit('follow', each.sender)"
              >
                Follow
              </button>
            </th>
            <td class="number">{{ amount(each.frames, 0) }}</td>
            <td
              class="number"
              :title="each.lossUnknown ?? `${each.unobserved} more were sent during outages`"
            >
              {{ each.lossUnknown ? 'Unknown' : amount(each.lost, 0) }}
            </td>
            <td class="number">{{ percent(each.per) }}</td>
            <td class="number">{{ intervalText(each.perInterval) }}</td>
            <td class="number">{{ amount(each.meanRssiDbm, 1) }}</td>
            <td v-for="count in ['duplicates', 'reordered', 'restarts'] as const" :key="count" class="number">
              {{ amount(each[count], 0) }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-else class="muted padded">None has been heard.</p>
  </PanelCard>
</template>

<style scoped>
.senders {
  flex: none;
  max-height: 38%;
}

tbody th {
  white-space: nowrap;
}
</style>
