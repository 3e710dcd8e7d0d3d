import { defineStore } from 'pinia';
import { ref, watch } from 'vue';
import type { FileHandle } from '../../api/app.ts';
import type { InputOf, OutputOf } from '../../api/commands.ts';
import type { OpenedScenario } from '../../api/scenarios.ts';
import { call, type CallOptions } from '../bench/call.ts';
import { handleOf, pickFile } from '../bench/files.ts';
import { useTask } from '../bench/task.ts';
import { notify } from '../shell/notices.ts';
import { go } from '../shell/route.ts';
import { useEditor } from './editor/editor-store.ts';
import { keepDrafts, lastOpened } from './editor/kept-draft.ts';
import { useImport } from './importing/import-store.ts';
import { mayReplaceEdits } from './saving.ts';

const EXTENSIONS = ['yaml', 'yml', 'json', 'osm', 'geojson', 'xml', 'gz'];

/** Every way in which a scenario gets into the editor, from any screen. */
export const useOpening = defineStore('scenario-opening', () => {
  const [editor, importing, task] = [useEditor(), useImport(), useTask()];
  /** Until what the editor held before a reload is back. */
  const isResuming = ref(true);
  keepDrafts();
  watch(
    () => task.error,
    (error) => error && notify(error, 'error'),
  );

  /** The file is read first, so that a broken one costs no edits. */
  async function show(opened: OpenedScenario, draftKey?: string): Promise<boolean> {
    if (!(await mayReplaceEdits())) return false;
    editor.load(opened, draftKey);
    for (const warning of opened.warnings) notify(warning, 'warning');
    go('scenarios', 'edit');
    return true;
  }

  async function openWith(find: (options: CallOptions) => Promise<string | undefined>): Promise<boolean> {
    const opened = await task.run(async (options) => {
      const id = await find(options);
      return id === undefined ? undefined : call('scenarios.open', { id }, options);
    });
    return opened !== undefined && show(opened);
  }

  /** Maps and traces go to the import. Gives the scenario among the files, if there is one. */
  async function sort(handles: FileHandle[], options: CallOptions): Promise<string | undefined> {
    const roles: OutputOf<'scenarios.recognise'>[] = [];
    for (const { id } of handles) roles.push(await call('scenarios.recognise', { id }, options));
    const scenarios = handles.filter((_, i) => roles[i] === 'scenario');
    roles.forEach((role, i) => role !== 'scenario' && importing.choose(role, handles[i]));
    if (scenarios.length > 1) notify(`One scenario opens at a time: ${scenarios[0].name}`, 'warning');
    if (scenarios.length === 0 && handles.length > 0) go('scenarios', 'import');
    return scenarios.at(0)?.id;
  }

  async function resume(): Promise<void> {
    const last = lastOpened();
    if (!last) return;
    const kept = await call('scenarios.restoreDraft', { key: last.key });
    const opened = kept ?? (await call('scenarios.open', { id: last.id }));
    if (!editor.file) editor.load(opened, kept ? last.key : undefined);
  }
  // What cannot be resumed is still in the gallery, with its error.
  void resume()
    .catch(() => undefined)
    .finally(() => (isResuming.value = false));

  return {
    task,
    isResuming,
    open: (id: string) => openWith(async () => id),
    openHandle: (handle: FileHandle) => openWith((options) => sort([handle], options)),
    create: (template: InputOf<'scenarios.create'>['template']) =>
      openWith(async () => (await call('scenarios.create', { template })).id),
    pick: () =>
      openWith(async (options) => {
        const handle = await pickFile('Open a scenario', EXTENSIONS, options);
        return handle ? sort([handle], options) : undefined;
      }),
    drop: (files: File[]) =>
      openWith(async (options) => {
        const handles = [];
        for (const file of files) handles.push(await handleOf(file, options));
        return sort(handles, options);
      }),
    async restore(key: string) {
      const kept = await task.run((options) => call('scenarios.restoreDraft', { key }, options));
      if (kept) await show(kept, key);
    },
  };
});
