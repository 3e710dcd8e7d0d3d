import { defineStore } from 'pinia';
import { reactive, shallowRef, watch } from 'vue';
import type { FileHandle } from '../../api/app.ts';
import type { OutputOf } from '../../api/commands.ts';
import type { DriveOptions, Fit } from '../../api/compare.ts';
import { call } from '../bench/call.ts';
import { deliver } from '../bench/files.ts';
import { useTask } from '../bench/task.ts';
import { notify } from '../shell/notices.ts';

export type FileRole = 'log' | 'track' | 'peerTrack';

interface Form extends Partial<Record<FileRole, FileHandle>> {
  run: string;
  latDeg?: number;
  lonDeg?: number;
  options: Partial<DriveOptions>;
}

/** A store, so that the choices and the result outlast a visit to another screen. */
export const useCompare = defineStore('compare', () => {
  const form = reactive<Form>({ run: '', options: {} });
  const comparison = shallowRef<OutputOf<'compare.run'> | null>(null);
  const fit = shallowRef<Fit | null>(null);
  /** Kept through an error, which another sender may mend. */
  const senders = shallowRef<string[]>([]);
  const [comparing, working] = [useTask(), useTask()];

  async function compare(): Promise<void> {
    const { run, log, track, peerTrack, latDeg, lonDeg } = form;
    for (const task of [comparing, working]) task.cancel();
    // What is shown always belongs to what is chosen.
    [comparison.value, fit.value, working.error, comparing.error] = [null, null, null, null];
    if (!run || !log) return;
    const origin: DriveOptions['origin'] =
      latDeg === undefined || lonDeg === undefined ? undefined : [latDeg, lonDeg];
    const input = {
      run,
      log: log.id,
      track: track?.id,
      peerTrack: peerTrack?.id,
      options: { ...form.options, origin },
    };
    const result = await comparing.run((options) => call('compare.run', input, options));
    if (result) [comparison.value, senders.value] = [result, result.field.senders];
  }
  watch(
    () => form.log,
    () => ([form.options.sender, senders.value] = [undefined, []]),
    { flush: 'sync' },
  );
  watch(
    () => form.run,
    () => (form.options.link = undefined),
    { flush: 'sync' },
  );
  watch(form, compare);

  const ofComparison = (): { id: string } => ({ id: comparison.value?.id ?? '' });

  async function fitModel(): Promise<void> {
    fit.value = (await working.run((options) => call('compare.fit', ofComparison(), options))) ?? null;
  }

  async function saveFit(): Promise<void> {
    const file = await working.run((options) => call('compare.saveFit', ofComparison(), options));
    if (file) notify(`Saved among your scenarios as ${file}`, 'good');
  }

  async function exportReport(): Promise<void> {
    deliver(await working.run((options) => call('compare.exportReport', ofComparison(), options)));
  }

  return { form, comparison, fit, senders, comparing, working, compare, fitModel, saveFit, exportReport };
});
