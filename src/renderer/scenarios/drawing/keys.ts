import type { Point } from '../../../api/scenario-ref.ts';
import type { Viewport } from '../../map/viewport.ts';
import { useScene } from './scene-store.ts';
import { isSingle, SCENE_LISTS, sceneSelection } from './shapes.ts';

const ARROWS: Partial<Record<string, Point>> = {
  ...{ ArrowLeft: [-1, 0], ArrowRight: [1, 0] },
  ...{ ArrowUp: [0, 1], ArrowDown: [0, -1] },
};
const FINE_STEP_M = 0.1;

/** Selects the next or the previous of all the scene's objects. */
export function stepObject(by: number): void {
  const { scene, selected, select } = useScene();
  const all = SCENE_LISTS.flatMap((list) => scene[list].map((_, i) => sceneSelection(list, i)));
  const now = all.findIndex(({ kind, path }) => kind === selected?.kind && path[2] === selected.path[2]);
  select(all.at(now < 0 ? Math.min(0, by) : (now + by) % all.length) ?? null);
}

function stepPoint(by: number): void {
  const { selected, select } = useScene();
  if (!selected || isSingle(selected.kind)) return;
  const { kind, path, points, point = by > 0 ? -1 : 0 } = selected;
  select({ kind, path, point: (point + by + points.length) % points.length });
}

/** Undoes one level of what is going on: the sketch, the tool, the point, the object. */
function back(): void {
  const store = useScene();
  const { selected } = store;
  if (store.sketch.length > 0) store.sketch = [];
  else if (store.tool !== 'select') store.tool = 'select';
  else store.select(selected?.point === undefined ? null : { kind: selected.kind, path: selected.path });
}

function erase(): void {
  const store = useScene();
  if (store.sketch.length > 0) store.sketch = store.sketch.slice(0, -1);
  else store.remove();
}

const ACTIONS: Partial<Record<string, () => void>> = {
  ...{ Escape: back, Delete: erase, Backspace: erase },
  ...{ PageDown: () => stepObject(1), PageUp: () => stepObject(-1) },
  ...{ '.': () => stepPoint(1), ',': () => stepPoint(-1) },
  ...{ Insert: () => useScene().insertPoint(), i: () => useScene().insertPoint() },
};

/** Whether the key was used. The map pans, zooms and picks with those that are left to it. */
export function handleMapKey(
  { key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent,
  view: Viewport,
): boolean {
  if (ctrlKey || metaKey || altKey) return false;
  const [store, arrow, action] = [useScene(), ARROWS[key], ACTIONS[key]];
  if (action) action();
  else if (arrow && store.tool === 'select' && store.selected)
    store.nudge(arrow.map((step) => step * (shiftKey ? FINE_STEP_M : 1)) as Point);
  else if (arrow && shiftKey)
    store.camera = { x: view.x + arrow[0], y: view.y + arrow[1], scale: view.scale };
  else return false;
  return true;
}
