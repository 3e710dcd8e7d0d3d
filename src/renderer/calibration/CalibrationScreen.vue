<script setup lang="ts">
import { call } from '../bench/call.ts';
import { useQuery } from '../bench/query.ts';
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
      <div class="stack scroll forms">
        <p v-if="settings.error" class="note error" role="alert">{{ settings.error }}</p>
        <template v-else-if="settings.data">
          <SetupForm :settings="settings.data" @opened="session.show" />
          <FrontEndPanel :stored="settings.data.frontEnd" />
        </template>
      </div>
      <ProfilesPanel />
    </div>
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(400px, 32%, 540px) minmax(0, 1fr);
  gap: var(--gap);
}

.forms > * {
  flex: none;
}
</style>
