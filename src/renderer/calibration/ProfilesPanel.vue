<script setup lang="ts">
import { SlidersHorizontal, Upload } from '@lucide/vue';
import { ref } from 'vue';
import { call } from '../bench/call.ts';
import { pickFile } from '../bench/files.ts';
import { useQuery } from '../bench/query.ts';
import EmptyState from '../components/EmptyState.vue';
import ErrorNote from '../components/ErrorNote.vue';
import ModalDialog from '../components/ModalDialog.vue';
import PanelCard from '../components/PanelCard.vue';
import { notify, notifyError } from '../shell/notices.ts';
import ProfileCard from './ProfileCard.vue';

const changes = ref(0);
const removing = ref<string>();
const profiles = useQuery(
  () => changes.value,
  () => call('calibration.profiles', {}),
);

async function importUhd(): Promise<void> {
  const file = await pickFile("UHD's calibration file", ['cal']);
  if (!file) return;
  const { serial } = await call('calibration.importUhd', { file: file.id });
  notify(`Read ${file.name} into the profile of ${serial}`, 'good');
  changes.value++;
}

async function remove(serial: string): Promise<void> {
  removing.value = undefined;
  await call('calibration.remove', { serial }).catch(notifyError);
  changes.value++;
}
</script>

<template>
  <PanelCard title="Profiles">
    <template #tools>
      <button class="quiet" @click="importUhd().catch(notifyError)"><Upload />Import a UHD .cal file</button>
    </template>
    <ErrorNote v-if="profiles.error" :text="profiles.error" />
    <EmptyState
      v-else-if="profiles.data?.length === 0"
      title="No radio is calibrated yet"
      :icon="SlidersHorizontal"
    >
      A profile holds a radio's corrections for LO leakage and I/Q imbalance. It is applied at every start,
      and named in the run's record.
    </EmptyState>
    <div v-else class="stack padded scroll">
      <ProfileCard
        v-for="entry in profiles.data"
        :key="entry.serial"
        :entry
        @remove="removing = entry.serial"
      />
    </div>
    <ModalDialog
      v-if="removing"
      :title="`Remove the profile of ${removing}?`"
      @close="removing = undefined"
      @submit="remove(removing)"
    >
      <p>Runs on this radio will be uncalibrated. The file stays in the home folder under another name.</p>
      <template #actions>
        <button type="button" @click="removing = undefined">Keep</button>
        <button class="primary">Remove</button>
      </template>
    </ModalDialog>
  </PanelCard>
</template>
