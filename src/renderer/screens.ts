import {
  Activity,
  Car,
  ChartSpline,
  GitCompareArrows,
  History,
  Map,
  RadioReceiver,
  RadioTower,
  ShieldCheck,
  SlidersHorizontal,
} from '@lucide/vue';
import { type Component, defineAsyncComponent } from 'vue';

export interface Screen {
  id: string;
  title: string;
  icon: Component;
  component: Component;
}

const screen = (
  id: string,
  title: string,
  icon: Component,
  load: () => Promise<{ default: Component }>,
): Screen => ({
  ...{ id, title, icon },
  component: defineAsyncComponent(load),
});

/** In the order of the navigation rail. */
export const SCREENS = [
  screen('scenarios', 'Scenarios', Map, () => import('./scenarios/ScenariosScreen.vue')),
  screen('live', 'Live', Activity, () => import('./live/LiveScreen.vue')),
  screen('runs', 'Runs', History, () => import('./runs/RunsScreen.vue')),
  screen('compare', 'Compare', GitCompareArrows, () => import('./compare/CompareScreen.vue')),
  screen('validate', 'Validate', ShieldCheck, () => import('./validate/ValidateScreen.vue')),
  screen('estimation', 'Estimation', ChartSpline, () => import('./estimation/EstimationScreen.vue')),
  screen('feed', 'Feed', Car, () => import('./feed/FeedScreen.vue')),
  screen('modems', 'Modems', RadioReceiver, () => import('./modems/ModemsScreen.vue')),
  screen('devices', 'Devices', RadioTower, () => import('./devices/DevicesScreen.vue')),
  screen(
    'calibration',
    'Calibration',
    SlidersHorizontal,
    () => import('./calibration/CalibrationScreen.vue'),
  ),
];
