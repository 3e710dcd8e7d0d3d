<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';
import type { ModemView } from '../../api/modems.ts';
import { amount } from '../../api/record-plots.ts';
import PanelCard from '../components/PanelCard.vue';

const props = defineProps<{ view: ModemView | null }>();
const scrollers = [useTemplateRef<HTMLElement>('raw'), useTemplateRef<HTMLElement>('decoded')];
const OUTCOMES: Record<string, string> = { corrupt: 'bad checksum', lost: 'lost', silent: 'nothing' };

watch(
  () => `${props.view?.bytes} ${props.view?.frames.length}`,
  () => scrollers.forEach(({ value }) => value?.scrollTo({ top: value.scrollHeight })),
  { flush: 'post' },
);
</script>

<template>
  <div class="pair grow">
    <PanelCard title="Raw input">
      <template #tools
        ><span v-if="view" class="muted">{{ amount(view.bytes, 0, 'bytes') }}</span></template
      >
      <pre v-if="view?.bytes" ref="raw" class="scroll grow" tabindex="0">{{ view.raw.join('\n') }}</pre>
      <p v-else class="muted padded">
        {{
          view
            ? 'Nothing has come yet. Is the modem logging, and does it need a start command?'
            : 'Connect to see what the modem sends.'
        }}
      </p>
    </PanelCard>
    <PanelCard title="Decoded frames">
      <div v-if="view?.frames.length" ref="decoded" class="scroll grow" tabindex="0">
        <table>
          <thead>
            <tr>
              <th class="number">Time (s)</th>
              <th>Sender</th>
              <th class="number">Seq</th>
              <th class="number">RSSI (dBm)</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="frame in view.frames" :key="frame.number">
              <td class="number">{{ frame.timeS?.toFixed(3) ?? '–' }}</td>
              <td>{{ frame.sender || '–' }}</td>
              <td class="number">{{ frame.seq ?? '–' }}</td>
              <td class="number" :title="`Noise ${amount(frame.noiseDbm, 1, 'dBm')}`">
                {{ OUTCOMES[frame.outcome] ?? amount(frame.rssiDbm, 1) }}
              </td>
            </tr>
          </tbody>
        </table>
      </div>
      <p v-else class="muted padded">No frame has been decoded.</p>
    </PanelCard>
  </div>
</template>

<style scoped>
.pair {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) max(34em, 45%);
  gap: var(--gap);
}

pre {
  white-space: pre-wrap;
  overflow-wrap: anywhere;
  margin: 0;
  padding: 6px var(--gap);
  font:
    0.86em/1.5 ui-monospace,
    monospace;
}

td {
  padding-block: 2px;
  white-space: nowrap;
}

.scroll {
  outline-offset: -2px;
}
</style>
