<script setup lang="ts">
import { Car, Play } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import type { FeedSetup, FeedView } from '../../api/feeds.ts';
import { call, messageOf } from '../bench/call.ts';
import { usePoll } from '../bench/poll.ts';
import { useQuery } from '../bench/query.ts';
import EmptyState from '../components/EmptyState.vue';
import ErrorNote from '../components/ErrorNote.vue';
import FigureStrip from '../components/FigureStrip.vue';
import PanelCard from '../components/PanelCard.vue';
import { useLive } from '../live/live-store.ts';
import { useCurrentScenario } from '../scenarios/current-scenario.ts';
import ScenarioPicker from '../scenarios/ScenarioPicker.vue';
import { notifyError } from '../shell/notices.ts';
import { useShortcuts } from '../shell/shortcuts.ts';
import AntennaBindings from './AntennaBindings.vue';
import { FEED_STATES, feedFigures } from './feed-figures.ts';
import FeedMap from './FeedMap.vue';
import FeedSource from './FeedSource.vue';
import FeedVehicles from './FeedVehicles.vue';

const VIEW_MS = 100;

const [live, scenario] = [useLive(), useCurrentScenario()];
const setup = shallowRef<FeedSetup | null>(null);
const view = shallowRef<FeedView | null>(null);
const refusal = ref<string | null>(null);
const starting = ref(false);

const failure = usePoll(VIEW_MS, async () => {
  setup.value ??= await call('feed.setup', {});
  view.value = await call('feed.view', {}).catch((error: unknown) => {
    view.value = null;
    throw error;
  });
});
const asked = computed(() => ({ scenario: scenario.current.ref, revision: view.value?.sceneRevision }));
const shown = useQuery(
  () => JSON.stringify(asked.value),
  () => call('feed.scene', { scenario: asked.value.scenario }),
);
const ends = computed(() =>
  (shown.data?.ends ?? []).map((own) => {
    const bound = setup.value?.bindings.find(({ link, end }) => link === own.link && end === own.end);
    return { ...own, own: own.to, to: bound?.to ?? own.to, isBound: Boolean(bound) };
  }),
);
const state = computed(() => (view.value ? FEED_STATES[view.value.health.state] : ['Off', '']));
const canRun = computed(() => Boolean(view.value) && !starting.value && !live.active);

async function change(changes: Partial<FeedSetup>): Promise<void> {
  refusal.value = null;
  setup.value = { ...(setup.value as FeedSetup), ...changes };
  await call('feed.configure', setup.value).catch((error: unknown) => {
    refusal.value = messageOf(error);
    return call('feed.setup', {}).then((stored) => (setup.value = stored), notifyError);
  });
}

async function run(): Promise<void> {
  if (!canRun.value) return;
  starting.value = true;
  await live.start({ scenario: scenario.current.ref }).catch(notifyError);
  starting.value = false;
}

useShortcuts([{ keys: 'Shift+R', what: 'Run with the feed', action: run, menu: 'play-pause' }]);
</script>

<template>
  <div class="screen">
    <Teleport defer to="#screen-title">
      <span class="badge" :class="state[1]" role="status" aria-label="The feed's state">{{ state[0] }}</span>
      <span v-if="view" class="muted truncate">{{ view.health.address }}</span>
    </Teleport>
    <FigureStrip label="The feed's health" :figures="feedFigures(view)" />
    <ErrorNote :text="refusal ?? failure ?? shown.error" />
    <div v-if="!setup && failure">
      <button @click="change({})">Reset the set-up</button>
    </div>
    <div v-if="setup" class="columns grow">
      <div class="stack scroll">
        <FeedSource :setup :disabled="live.active" @change="change" />
        <PanelCard title="Antennas">
          <template #tools>
            <button class="primary" :disabled="!canRun" title="Shift+R" @click="run">
              <Play />{{ starting ? 'Starting…' : 'Run with the feed' }}
            </button>
          </template>
          <div class="stack padded">
            <ScenarioPicker :disabled="live.active" />
            <AntennaBindings
              :ends
              :bindings="setup.bindings"
              :vehicles="view?.health.frames ? view.vehicles : null"
              :disabled="live.active"
              @change="change({ bindings: $event })"
            />
          </div>
        </PanelCard>
      </div>
      <div class="stack">
        <FeedMap
          v-if="shown.data"
          class="map"
          :scene="shown.data.scene"
          :vehicles="view?.vehicles ?? []"
          :ends
        />
        <PanelCard
          class="list"
          :title="`Vehicles${view?.vehicles.length ? ` (${view.vehicles.length})` : ''}`"
        >
          <template #tools>
            <span v-if="view?.health.sceneryObjects" class="muted"
              >Objects of scenery: {{ view.health.sceneryObjects }}</span
            >
          </template>
          <FeedVehicles v-if="view && (view.health.frames || view.health.faults.length)" :view />
          <EmptyState v-else-if="view" title="No pose yet">
            {{ view.health.problem ? `No connection: ${view.health.problem}.` : '' }}
            Start the simulator, or try the loop without one: <code>fadebench play left-turn</code>
          </EmptyState>
          <EmptyState v-else title="The feed is off" :icon="Car">
            Runs move the scenario's own vehicles. Turn the feed on, and they follow a driving simulator.
          </EmptyState>
        </PanelCard>
      </div>
    </div>
  </div>
</template>

<style scoped>
.columns {
  --side: clamp(29em, 26%, 36em);
}

.map {
  flex: 3 1 0;
}

.list {
  flex: 2 1 0;
}
</style>
