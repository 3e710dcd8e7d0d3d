import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type {
  KeyPath,
  OpenedScenario,
  ScenarioCheck,
  ScenarioDocument,
  ScenarioFile,
} from '../../../api/scenarios.ts';
import { call, link as connection, messageOf } from '../../bench/call.ts';
import { useCurrentScenario } from '../current-scenario.ts';
import type { Selection } from '../drawing/shapes.ts';
import { getIn, isValues, setIn, startsWith, type Values } from './document.ts';
import { follow } from './follow.ts';

const MAX_UNDO_STEPS = 500;

export type Tab = 'General' | 'Radio' | 'Links' | 'Scene';

/** The scenario in the editor. It stays while the user is on other screens. */
export const useEditor = defineStore('scenario-editor', () => {
  const currentStore = useCurrentScenario();
  const file = shallowRef<ScenarioFile | null>(null);
  const document = shallowRef<ScenarioDocument>({});
  /** Null where no file holds the scenario as it was opened. */
  const saved = shallowRef<ScenarioDocument | null>(null);
  const [past, future] = [shallowRef<ScenarioDocument[]>([]), shallowRef<ScenarioDocument[]>([])];
  /** Names the kept draft. Each opening has its own. */
  const key = ref('');
  const problems = shallowRef<ScenarioCheck['problems']>([]);
  /** Of the last version without problems. */
  const plan = shallowRef<ScenarioCheck['plan']>(null);
  const selection = shallowRef<Selection | null>(null);
  const [tab, chosenLink] = [ref<Tab>('Links'), ref(0)];
  let opened: ScenarioDocument = {};

  const links = computed(() => (document.value.links ?? []) as Values[]);
  const link = computed({
    get: () => Math.max(0, Math.min(chosenLink.value, links.value.length - 1)),
    set: (index) => (chosenLink.value = index),
  });
  const isDirty = computed(() => file.value !== null && document.value !== saved.value);
  const name = computed(() => String(document.value.name || file.value?.file.replace(/\.\w+$/, '') || ''));
  const get = (path: KeyPath): unknown => getIn(document.value, path);

  function load(
    { document: content, id, file: fileName, origin, revision }: OpenedScenario,
    draftKey?: string,
  ): void {
    file.value = { id, file: fileName, origin, revision };
    document.value = opened = content;
    saved.value = draftKey ? null : content;
    key.value = draftKey ?? crypto.getRandomValues(new BigUint64Array(2)).join('').padStart(8, '0');
    [past.value, future.value, problems.value, plan.value, selection.value] = [[], [], [], null, null];
    [tab.value, chosenLink.value] = ['Links', 0];
  }

  /** One step of undo. */
  function change(...edits: [KeyPath, unknown][]): void {
    let next = document.value;
    for (const [path, value] of edits) {
      if (JSON.stringify(getIn(next, path)) === JSON.stringify(value)) continue;
      next = withoutEmptyParents(setIn(next, path, value), path);
    }
    if (next === document.value) return;
    [past.value, future.value] = [[...past.value.slice(1 - MAX_UNDO_STEPS), document.value], []];
    document.value = next;
  }

  /** A section that was made for a value goes with it. */
  function withoutEmptyParents(root: ScenarioDocument, path: KeyPath): ScenarioDocument {
    const parent = path.slice(0, -1);
    const value = getIn(root, parent);
    const isEmpty = (isValues(value) || Array.isArray(value)) && Object.keys(value).length === 0;
    if (!isEmpty || typeof parent.at(-1) !== 'string' || getIn(opened, parent) !== undefined) return root;
    return withoutEmptyParents(setIn(root, parent, undefined), parent);
  }

  /** Antennas follow a vehicle that is renamed. */
  function set(path: KeyPath, value: unknown): void {
    const renames = startsWith(path, ['scene', 'vehicles']) && path[3] === 'id' && value !== undefined;
    const mounts = links.value.flatMap((_, i) => ['tx', 'rx'].map((end) => ['links', i, end, 'vehicle']));
    const followers = renames ? mounts.filter((mount) => get(mount) === get(path)) : [];
    change([path, value], ...followers.map((mount): [KeyPath, unknown] => [mount, value]));
  }

  function travel(from: typeof past, to: typeof past): void {
    const target = from.value.at(-1);
    if (!target) return;
    // A selection is a place in a list, so it would pass to a neighbour when the list's length changes.
    const list = selection.value?.path.slice(0, 2) ?? [];
    if (getIn(target, [...list, 'length']) !== get([...list, 'length'])) selection.value = null;
    [to.value, from.value, document.value] = [[...to.value, document.value], from.value.slice(0, -1), target];
  }

  const isChecking = follow([document, connection], async () => {
    const [draft, draftKey] = [document.value, key.value];
    if (!file.value || connection.value !== 'online') return;
    const check = await call('scenarios.check', { draft }).catch((error: unknown) => ({
      problems: [{ path: [], message: messageOf(error) ?? '' }],
      plan: null,
    }));
    if (draftKey === key.value) [problems.value, plan.value] = [check.problems, check.plan ?? plan.value];
  });

  watch(
    [document, file, saved],
    () => {
      const id = file.value?.id;
      const draft = isDirty.value ? { draft: document.value } : {};
      currentStore.edited = id ? { ref: { id, ...draft }, name: name.value } : null;
      if (currentStore.edited) currentStore.current = currentStore.edited;
    },
    { flush: 'sync' },
  );

  return {
    ...{ file, document, saved, key, problems, plan, selection, tab, link, links, isDirty, isChecking, name },
    ...{ load, get, set, change },
    canUndo: computed(() => past.value.length > 0),
    canRedo: computed(() => future.value.length > 0),
    undo: () => travel(past, future),
    redo: () => travel(future, past),
  };
});
