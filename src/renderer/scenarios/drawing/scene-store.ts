import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Point, Scene } from '../../../api/scenario-ref.ts';
import type { Camera } from '../../map/viewport.ts';
import { freeId, type Values } from '../editor/document.ts';
import { useEditor } from '../editor/editor-store.ts';
import { useSchema } from '../form/schema-store.ts';
import { defaultsOf, itemsOf, type Schema } from '../form/schema.ts';
import { type End, ENDS } from './marks.ts';
import {
  distanceM,
  isSingle,
  KINDS,
  placeAt,
  pointsOf,
  SCENE_LISTS,
  type SceneList,
  sceneSelection,
  type Selection,
  shifted,
  toMillis,
  withPointAfter,
} from './shapes.ts';

export type Tool = 'select' | SceneList | End;

/** 50 km/h, which times the waypoints of a drawn route. */
const DRAWN_SPEED_MPS = 50 / 3.6;

/** The editor's scene as the map shows it, and what can be done to it. */
export const useScene = defineStore('scenario-scene', () => {
  const [editor, schema] = [useEditor(), useSchema()];
  const tool = ref<Tool>('select');
  /** The points of the shape that is being drawn. */
  const sketch = shallowRef<Point[]>([]);
  const camera = shallowRef<Camera | null>(null);
  watch(tool, () => (sketch.value = []), { flush: 'sync' });
  watch(
    () => editor.key,
    () => ([tool.value, camera.value] = ['select', null]),
  );

  const schemaOf = (list: SceneList): Schema =>
    itemsOf(schema.root?.properties?.scene.properties?.[list] ?? {});
  const written = computed(() => editor.document.scene as Partial<Scene> | undefined);
  const lists = SCENE_LISTS.map((list) => {
    const items = computed(() => written.value?.[list]);
    return computed(() => {
      const defaults = defaultsOf(schemaOf(list));
      return [list, (items.value ?? []).map((item) => ({ ...defaults, ...item }))];
    });
  });
  /** With the defaults filled in. */
  const scene = computed(
    () => ({ ...written.value, ...Object.fromEntries(lists.map((list) => list.value)) }) as Scene,
  );
  const startS = computed(() => Number(editor.plan?.resolved.startS ?? 0));

  const ends = computed(() =>
    ENDS.flatMap((end) => {
      const antenna = editor.links[editor.link]?.[end] as { vehicle?: string; position?: Point } | undefined;
      const carrier = scene.value.vehicles.find(({ id }) => id === antenna?.vehicle);
      const position = carrier ? placeAt(carrier, startS.value).position : antenna?.position;
      return position ? [{ end, position, carrier }] : [];
    }),
  );

  const selected = computed(() => {
    const { selection } = editor;
    const item = selection && (editor.get(selection.path) as Values | undefined);
    const points = selection && item ? pointsOf(selection.kind, item) : [];
    if (!selection || !item || points.length === 0) return null;
    const point =
      selection.point !== undefined && selection.point < points.length ? selection.point : undefined;
    return { ...selection, point, item, points };
  });

  function select(selection: Selection | null): void {
    editor.selection = selection;
    if (selection) editor.tab = selection.kind === 'antenna' ? 'Links' : 'Scene';
  }

  function timed(points: Point[]): number[][] {
    let timeS = startS.value;
    return points.map((point, i) => {
      if (i > 0)
        timeS += Math.max(0.1, Math.round((10 * distanceM(points[i - 1], point)) / DRAWN_SPEED_MPS) / 10);
      return [toMillis(timeS), ...point];
    });
  }

  function add(list: SceneList, points: Point[]): void {
    const items = scene.value[list];
    const item =
      list === 'vehicles'
        ? { id: freeId(items, 'vehicle'), waypoints: timed(points) }
        : { [KINDS[list].key]: isSingle(list) ? points[0] : points };
    const selection = sceneSelection(list, items.length);
    editor.set(selection.path, item);
    select(selection);
  }

  const sketchedList = computed(() => SCENE_LISTS.find((list) => list === tool.value));
  const canFinish = computed(
    () => sketch.value.length >= (sketchedList.value ? KINDS[sketchedList.value].least : Infinity),
  );

  function finishSketch(): void {
    if (!sketchedList.value || !canFinish.value) return;
    add(sketchedList.value, sketch.value);
    tool.value = 'select';
  }

  /** On a vehicle, by its id, or at a fixed point. */
  function mount(end: End, place: string | Point): void {
    const path = ['links', editor.link, end];
    const [kept, dropped] = typeof place === 'string' ? ['vehicle', 'position'] : ['position', 'vehicle'];
    editor.change([[...path, kept], place], [[...path, dropped], undefined]);
  }

  function nudge(step: Point): void {
    const now = selected.value;
    if (now) editor.set(now.path, shifted(now.kind, now.item, step, now.point));
  }

  function insertPoint(): void {
    const now = selected.value;
    if (!now || isSingle(now.kind)) return;
    const point = now.point ?? now.points.length - 1;
    editor.set(now.path, withPointAfter(now.kind, now.item, point));
    select({ kind: now.kind, path: now.path, point: point + 1 });
  }

  /** The selected point, unless the shape needs it; or, with `whole` or no point, the object. */
  function remove(whole = false): void {
    if (!selected.value || selected.value.kind === 'antenna') return;
    const { kind, path, point, points } = selected.value;
    if (whole || point === undefined) {
      editor.set(path, undefined);
      select(null);
    } else if (points.length > KINDS[kind].least) {
      editor.set([...path, KINDS[kind].key, point], undefined);
      select({ kind, path, point: Math.max(0, point - 1) });
    }
  }

  return {
    ...{ tool, sketch, camera, scene, startS, ends, selected, canFinish, sketchedList },
    ...{ schemaOf, select, add, finishSketch, mount, nudge, insertPoint, remove },
  };
});
