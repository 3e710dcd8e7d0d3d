<script setup lang="ts">
import { computed } from 'vue';
import type { LinkDesign } from '../../../api/scenarios.ts';
import FigureStrip from '../../components/FigureStrip.vue';
import { useEditor } from './editor-store.ts';

const editor = useEditor();
const short = (value: number): string => Number(value.toPrecision(4)).toLocaleString('en-US');

const FIGURES: [name: string, hint: string, value: (design: LinkDesign) => string][] = [
  ['Taps', 'Length of the delay line', ({ taps }) => short(taps)],
  ['Basis size', 'Basis functions for each tap in a region', ({ dimensions }) => short(dimensions)],
  [
    'Region',
    'Samples between coefficient frames',
    (d) => `${d.regionSamples.toLocaleString('en-US')} samples`,
  ],
  [
    'Stream rate',
    'Of this link’s coefficients',
    ({ streamBitsPerS }) => `${short(streamBitsPerS / 1e6)} Mbit/s`,
  ],
  [
    'Latency',
    'From input to output, for a path without delay',
    (d) => `${short((1e9 * d.latencySamples) / d.sampleRateHz)} ns`,
  ],
  ['Delay window', 'From the earliest path', ({ maxDelayNs }) => `${short(maxDelayNs)} ns`],
  ['Doppler window', 'To either side', ({ maxDopplerHz }) => `±${short(maxDopplerHz)} Hz`],
];

const figures = computed(() => {
  const design = editor.problems.length > 0 ? undefined : editor.plan?.links.at(editor.link)?.design;
  return FIGURES.map(([name, hint, value]) => ({ name, hint, value: design ? value(design) : '–' }));
});
</script>

<template>
  <FigureStrip label="Derived design" :figures :aria-busy="editor.isChecking" />
</template>
