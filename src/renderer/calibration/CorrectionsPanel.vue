<script setup lang="ts">
import { ref } from 'vue';
import type { CalibrationView, Correction, Line } from '../../api/calibration.ts';
import PanelCard from '../components/PanelCard.vue';
import CorrectionControl from './CorrectionControl.vue';
import { signed } from './lines.ts';
import type { Session } from './use-session.ts';

const props = defineProps<{ session: Session; view: CalibrationView; disabled: boolean }>();
const step = ref(0.001);

const STEPS = { Coarse: 0.01, Medium: 0.001, Fine: 0.0001, Finest: 0.00001 };
const percent = (value: number): string => `${signed(100 * value, 2)} %`;
const decibels = (a: number): string => `${signed(20 * Math.log10(Math.max(1 + a, 1e-6)), 2)} dB`;
const degrees = (b: number): string => `${signed((Math.atan(b) * 180) / Math.PI, 2)}°`;

type Control = { label: string; line: Line; part: keyof Correction; meaning(value: number): string };
const controlsOf = (offset: Line, balance: Line): Control[] => [
  { label: 'I offset', line: offset, part: 're', meaning: percent },
  { label: 'Q offset', line: offset, part: 'im', meaning: percent },
  { label: 'Gain', line: balance, part: 're', meaning: decibels },
  { label: 'Phase', line: balance, part: 'im', meaning: degrees },
];
const SIDES = { Transmit: controlsOf('txDc', 'txIq'), Receive: controlsOf('rxDc', 'rxIq') };

function set({ line, part }: Control, value: number, continued: boolean): void {
  props.session.adjust({ [line]: { ...props.session.corrections[line], [part]: value } }, continued);
}
</script>

<template>
  <PanelCard title="Corrections">
    <template #tools>
      <label class="row muted"
        >Step
        <select v-model="step">
          <option v-for="(size, name) in STEPS" :key="name" :value="size">{{ name }}, {{ size }}</option>
        </select>
      </label>
    </template>
    <div class="stack padded scroll">
      <div v-for="(controls, side) in SIDES" :key="side" class="side" role="group" :aria-label="side">
        <h3>
          {{ side }}
          <span v-if="!(controls[0].line in view.plan.linesHz)" class="muted unseen">
            is read {{ side === 'Receive' ? 'in feed-through' : 'with the test tone' }}
          </span>
        </h3>
        <CorrectionControl
          v-for="control in controls"
          :key="control.label"
          :side
          :label="control.label"
          :value="session.corrections[control.line][control.part]"
          :meaning="control.meaning(session.corrections[control.line][control.part])"
          :step
          :disabled
          @set="(value, continued) => set(control, value, continued)"
        />
      </div>
      <p class="muted">Arrow keys move one step, a tenth with Shift; Page Up and Page Down move ten.</p>
    </div>
  </PanelCard>
</template>

<style scoped>
.side {
  position: relative;
  display: grid;
  gap: 3px;
}

.unseen {
  font-weight: 400;
}
</style>
