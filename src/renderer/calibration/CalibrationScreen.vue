<script setup lang="ts">
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
import ErrorNote from '../components/ErrorNote.vue';
import FrontEndPanel from './FrontEndPanel.vue';
import ProfilesPanel from './ProfilesPanel.vue';
import SetupForm from './SetupForm.vue';
import { useSession } from './use-session.ts';
import CalibrationBench from './CalibrationBench.vue';

const session = useSession();
const settings = useQuery(
  () => (session.view === null ? {} : null),
  (input) => call('calibration.settings', input),
);
</script>

<template>
  <div class="screen">
    <CalibrationBench v-if="session.view" :session :view="session.view" />
    <div v-else-if="session.view === null" class="columns grow">
      <div class="stack scroll">
        <ErrorNote v-if="settings.error" :text="settings.error" />
        <template v-else-if="settings.data">
          <SetupForm :settings="settings.data" @opened="session.show" />
          <FrontEndPanel :stored="settings.data.frontEnd" />
        </template>
      </div>
      <ProfilesPanel />
    </div>
  </div>
</template>
