import { computed, type ComputedRef, shallowRef, triggerRef } from 'vue';
import type { Spectra } from '../../api/records.ts';
import { call } from '../bench/call.ts';
import { usePoll } from '../bench/poll.ts';
import type { Heatmap } from '../../api/heatmap.ts';

const STEP_S = 0.1;
const COLUMNS = 100;
const RANGE_DB = 60;
const POLL_MS = 50;
/** Few enough that the map, which the same thread computes, keeps moving while a gap is filled. */
const ROWS_PER_CALL = 6;

type Row = Spectra['rows'][number];

/** The delay profile and the Doppler spectrum over the ten seconds before `atS`. Newest rows come first. */
export function useWaterfalls(
  run: string,
  link: number,
  startS: number,
  atS: () => number,
): ComputedRef<[Heatmap, Heatmap]> {
  const rows = shallowRef(new Map<number, Row>());
  const limits = shallowRef({ maxDelayNs: 1600, maxDopplerHz: 1000 });
  const newest = computed(() => Math.max(0, Math.floor((atS() - startS) / STEP_S)));
  const steps = computed(() =>
    Array.from({ length: COLUMNS }, (_, i) => Math.max(0, newest.value + 1 - COLUMNS) + i),
  );

  usePoll(POLL_MS, async () => {
    const missing = steps.value
      .filter((step) => step <= newest.value && !rows.value.has(step))
      .slice(-ROWS_PER_CALL);
    if (missing.length === 0) return;
    const times = missing.map((step) => startS + step * STEP_S);
    const { rows: fetched, ...rest } = await call('records.spectra', { run, link, atS: times });
    missing.forEach((step, i) => rows.value.set(step, fetched[i]));
    for (const step of rows.value.keys())
      if (Math.abs(step - newest.value) > 3 * COLUMNS) rows.value.delete(step);
    limits.value = rest;
    triggerRef(rows);
  });

  return computed(() => {
    const shown = steps.value.map((step) => (step <= newest.value ? rows.value.get(step) : undefined));
    const peakDb = Math.max(
      ...shown.map((row) => Math.max(...(row?.delayDb ?? []).map((db) => db ?? -Infinity))),
    );
    const max = Number.isFinite(peakDb) ? 10 * Math.ceil(peakDb / 10) : -60;
    const level = { label: 'Gain', unit: 'dB', min: max - RANGE_DB, max };
    const fromS = startS + steps.value[0] * STEP_S;
    const x = { label: 'Time', unit: 's', min: fromS, max: fromS + COLUMNS * STEP_S };
    const { maxDelayNs, maxDopplerHz } = limits.value;
    const delay = { label: 'Excess delay', unit: 'ns', min: 0, max: maxDelayNs };
    const doppler = { label: 'Doppler', unit: 'Hz', min: -maxDopplerHz, max: maxDopplerHz };
    return [
      { title: 'Delay profile', x, y: delay, level, columns: shown.map((row) => row?.delayDb) },
      { title: 'Doppler spectrum', x, y: doppler, level, columns: shown.map((row) => row?.dopplerDb) },
    ];
  });
}
