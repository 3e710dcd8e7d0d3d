import { defineStore } from 'pinia';
import { reactive, shallowReactive, shallowRef, watch } from 'vue';
import type { FileHandle } from '../../../api/app.ts';
import type { ImportPreview, ImportRole } from '../../../api/scenarios.ts';
import { call } from '../../bench/call.ts';
import { useTask } from '../../bench/task.ts';

type Presence = ImportPreview['vehicles'][number];

/** The time in which both exist. Negative if they never do. */
export const sharedS = (a: Presence, b: Presence): number =>
  Math.min(a.endS, b.endS) - Math.max(a.startS, b.startS);

/** The import that is being set up. It stays while the user is on other screens. */
export const useImport = defineStore('scenario-import', () => {
  const task = useTask();
  const files = shallowReactive<Partial<Record<ImportRole, FileHandle>>>({});
  const preview = shallowRef<ImportPreview | null>(null);
  const choice = reactive({ name: '', tx: '', rx: '', environment: 'urban-crossing' });
  let suggestedName = '';

  const idsOf = (traffic: FileHandle) =>
    ({ traffic: traffic.id, map: files.map?.id, net: files.net?.id, routes: files.routes?.id }) as const;

  /** The longest-lived vehicle, and the one that is with it longest. */
  function suggestEnds(vehicles: Presence[]): void {
    if ([choice.tx, choice.rx].every((end) => vehicles.some(({ id }) => id === end))) return;
    const [tx, ...others] = vehicles.toSorted((a, b) => sharedS(b, b) - sharedS(a, a));
    choice.tx = tx.id;
    choice.rx = others.sort((a, b) => sharedS(tx, b) - sharedS(tx, a)).at(0)?.id ?? '';
  }

  async function refresh(): Promise<void> {
    const { traffic, map } = files;
    preview.value = null;
    const next = await task.run(
      async (options) => traffic && call('scenarios.previewImport', idsOf(traffic), options),
    );
    if (!next || !traffic) return;
    preview.value = next;
    suggestEnds(next.vehicles);
    if (choice.name === suggestedName) choice.name = suggestedName = (map ?? traffic).name.split('.')[0];
  }
  watch(files, refresh);

  return {
    ...{ task, files, preview, choice, refresh },
    choose: (role: ImportRole, file: FileHandle | undefined) => (files[role] = file && { ...file }),
    /** The new scenario, unless that fails or is cancelled. */
    create: () =>
      task.run(async (options) => {
        const { traffic } = files;
        return traffic && call('scenarios.import', { files: idsOf(traffic), ...choice }, options);
      }),
  };
});
