<script setup lang="ts">
import { Route } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { RecordEntry } from '../../api/records.ts';
import FileChoice from '../components/FileChoice.vue';
import { localTime } from '../components/local-time.ts';
import NumberField from '../components/NumberField.vue';
import PanelCard from '../components/PanelCard.vue';
import { useCompare } from './compare-store.ts';
import TrackDialog from './TrackDialog.vue';

const props = defineProps<{ runs: RecordEntry[] }>();
const store = useCompare();
const { form } = store;
const converting = ref(false);
const links = computed(() => props.runs.find(({ id }) => id === form.run)?.summary.links ?? []);
</script>

<template>
  <PanelCard title="Lab run and field drive">
    <div class="stack padded scroll">
      <label class="field">
        <span>Lab run</span>
        <select v-model="form.run">
          <option v-if="runs.length === 0" value="">No runs yet</option>
          <option v-for="{ id, name, startedAt } in runs" :key="id" :value="id">
            {{ name }}, {{ localTime(startedAt) }}
          </option>
        </select>
      </label>
      <label v-if="links.length > 1" class="field">
        <span>Link</span>
        <select v-model="form.options.link">
          <option v-for="({ link }, i) in links" :key="link" :value="i ? link : undefined">{{ link }}</option>
        </select>
      </label>
      <FileChoice v-model="form.log" label="Receiver log" empty="Choose or drop a file" />
      <label v-if="store.senders.length > 1" class="field">
        <span>Sender</span>
        <select v-model="form.options.sender">
          <option v-for="(name, i) in store.senders" :key="name" :value="i ? name : undefined">
            {{ name }}
          </option>
        </select>
      </label>
      <FileChoice v-model="form.track" label="Track (GPX, NMEA or CSV)" empty="Positions in the log" />
      <button v-if="form.track" @click="converting = true"><Route />Make a scenario from the track</button>
      <div class="pairs">
        <NumberField
          v-model="form.options.offsetS"
          label="Time offset"
          unit="s"
          :fallback="0"
          hint="Added to the log's times to give the track's"
        />
        <NumberField v-model="form.options.maxPairM" label="Pair within" unit="m" :fallback="10" />
        <NumberField
          v-model="form.latDeg"
          label="Origin latitude"
          unit="°"
          hint="The place of 0, 0 in a scenario or a drive in plain metres"
        />
        <NumberField v-model="form.lonDeg" label="Origin longitude" unit="°" />
      </div>
      <label class="row"
        ><input v-model="form.options.wholeTrack" type="checkbox" />The sender was on throughout</label
      >
      <details>
        <summary>More settings</summary>
        <div class="stack more">
          <div class="pairs">
            <NumberField
              v-model="form.options.rotationDeg"
              label="Rotation"
              unit="°"
              :fallback="0"
              hint="The x axis at the origin, counter-clockwise from east"
            />
            <NumberField v-model="form.options.rssiWindow" label="Positions in a mean" :fallback="30" />
            <NumberField
              v-model="form.options.sensitivityDbm"
              label="Sensitivity"
              unit="dBm"
              fallback="Estimated"
              hint="For the fit: the level at which half the frames arrive"
            />
            <label class="field">
              <span>The track follows</span>
              <select v-model="form.options.end">
                <option :value="undefined">Moving end</option>
                <option value="rx">Receiver</option>
                <option value="tx">Sender</option>
              </select>
            </label>
          </div>
          <FileChoice
            v-model="form.peerTrack"
            label="The other end's track"
            empty="As in the log or scenario"
          />
        </div>
      </details>
    </div>
    <TrackDialog v-if="converting && form.track" :track="form.track" @close="converting = false" />
  </PanelCard>
</template>

<style scoped>
.more {
  margin-top: 8px;
}
</style>
