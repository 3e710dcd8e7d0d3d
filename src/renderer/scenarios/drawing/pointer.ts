import { ref, type Ref, shallowRef, type ShallowRef } from 'vue';
import type { Point } from '../../../api/scenario-ref.ts';
import { roundStep } from '../../../api/ticks.ts';
import { toScene, type Viewport } from '../../map/viewport.ts';
import type { Values } from '../editor/document.ts';
import { useEditor } from '../editor/editor-store.ts';
import { splitPoints } from './marks.ts';
import { useScene } from './scene-store.ts';
import {
  distanceM,
  isClosed,
  isSingle,
  nearestOf,
  nearestVehicle,
  objectAt,
  type Selection,
  shifted,
  toMillis,
  touches,
  withPointAfter,
} from './shapes.ts';

const REACH_PIXELS = 7;
const DRAG_PIXELS = 3;

type Grip = Selection & { item: Values };

export interface Pointer {
  /** In the scene, rounded as a drawn point would be. */
  at: ShallowRef<Point | null>;
  /** The dragged object as it would be. The document changes only on the drop, so the ground is not redrawn. */
  ghost: ShallowRef<Values | null>;
  canGrip: Ref<boolean>;
  /** For the capture phase above the map, which pans on any press that is let through. */
  press(event: PointerEvent): void;
  move(event: PointerEvent): void;
  release(): void;
  cancel(): void;
  /** A click, or Enter at the crosshair. */
  pick(point: Point): void;
}

export function usePointer(view: () => Viewport): Pointer {
  const [editor, store] = [useEditor(), useScene()];
  const [at, ghost, canGrip] = [shallowRef<Point | null>(null), shallowRef<Values | null>(null), ref(false)];
  let drag: (Grip & { from: Point }) | undefined;

  const reachM = (): number => REACH_PIXELS / view().scale;
  const placeOf = (event: PointerEvent): Point => toScene(view(), [event.offsetX, event.offsetY]);
  const isOnMap = (event: PointerEvent): boolean => event.target instanceof HTMLCanvasElement;

  /** To a round step of about a pixel, so that the file gets short numbers. */
  function snapped(point: Point): Point {
    const stepM = roundStep(Math.max(0.01, 1.5 / view().scale));
    return point.map((value) => toMillis(Math.round(value / stepM) * stepM)) as Point;
  }

  function antennaAt(point: Point): Grip | undefined {
    const end = store.ends.find(
      ({ carrier, position }) => !carrier && distanceM(position, point) <= reachM(),
    )?.end;
    const path = ['links', editor.link, end ?? ''];
    return end && { kind: 'antenna', path, item: editor.get(path) as Values };
  }

  /** Only what is selected can be dragged, so that a map full of buildings can still be panned. */
  function gripAt(place: Point): Grip | undefined {
    if (store.tool !== 'select') return undefined;
    const antenna = antennaAt(place);
    if (antenna || !store.selected) return antenna;
    const { kind, path, item, points } = store.selected;
    const nearest = (among: (Point | undefined)[]): number =>
      isSingle(kind)
        ? -1
        : nearestOf(
            among.map((one) => (one ? distanceM(one, place) : Infinity)),
            reachM(),
          );
    const corner = nearest(points);
    if (corner >= 0) return { kind, path, item, point: corner };
    const edge = nearest(splitPoints(points, isClosed(kind), view().scale));
    if (edge >= 0) return { kind, path, item: withPointAfter(kind, item, edge), point: edge + 1 };
    const filled = kind === 'antenna' ? item : store.scene[kind][path[2] as number];
    return touches(kind, filled, place, reachM()) ? { kind, path, item } : undefined;
  }

  function press(event: PointerEvent): void {
    const grip = event.button === 0 && isOnMap(event) ? gripAt(placeOf(event)) : undefined;
    if (!grip) return;
    event.stopPropagation();
    (event.target as Element).setPointerCapture(event.pointerId);
    drag = { ...grip, from: placeOf(event) };
    ghost.value = grip.item;
    store.select({ kind: grip.kind, path: grip.path, point: grip.point });
  }

  function move(event: PointerEvent): void {
    const place = placeOf(event);
    at.value = isOnMap(event) ? snapped(place) : null;
    canGrip.value = Boolean(drag ?? (at.value && gripAt(place)));
    if (!drag || (ghost.value === drag.item && distanceM(place, drag.from) * view().scale < DRAG_PIXELS))
      return;
    const step = snapped([place[0] - drag.from[0], place[1] - drag.from[1]]);
    ghost.value = shifted(drag.kind, drag.item, step, drag.point);
  }

  function cancel(): void {
    [drag, ghost.value] = [undefined, null];
  }

  function release(): void {
    if (drag && ghost.value) editor.set(drag.path, ghost.value);
    cancel();
  }

  function pick(place: Point): void {
    const { tool, sketch, scene } = store;
    if (tool === 'select') {
      const antenna = antennaAt(place);
      store.select(antenna ? { kind: 'antenna', path: antenna.path } : objectAt(scene, place, reachM()));
    } else if (tool === 'tx' || tool === 'rx') {
      store.mount(
        tool,
        scene.vehicles[nearestVehicle(scene.vehicles, place, reachM())]?.id ?? snapped(place),
      );
      [store.tool, editor.tab] = ['select', 'Links'];
    } else if (isSingle(tool)) store.add(tool, [snapped(place)]);
    else {
      const finishers = [sketch.at(-1), isClosed(tool) ? sketch.at(0) : undefined];
      if (finishers.some((point) => point && distanceM(point, place) <= reachM())) store.finishSketch();
      else store.sketch = [...sketch, snapped(place)];
    }
  }

  return { at, ghost, canGrip, press, move, release, cancel, pick };
}
