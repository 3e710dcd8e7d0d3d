import type { Point, Scene } from '../../api/scenario-ref.ts';
import { toScreen, type Viewport } from './viewport.ts';

export const MAP_COLORS = {
  light: {
    ...{ ground: '#eceee9', road: '#ffffff', building: '#c6ccd5', wall: '#8f9aa8', foliage: '#7fb88a88' },
    ...{ pole: '#556272', way: '#55627266', vehicle: '#556272', text: '#17202b' },
    ...{ tx: '#d55e00', rx: '#0072b2', ray: '#7b3fa8', scatterer: '#a8740a' },
  },
  dark: {
    ...{ ground: '#11171e', road: '#27303b', building: '#36424f', wall: '#5b6b7e', foliage: '#3d8a5777' },
    ...{ pole: '#9aa8b8', way: '#9aa8b855', vehicle: '#aab6c4', text: '#e4eaf1' },
    ...{ tx: '#f0903a', rx: '#56b4e9', ray: '#d5a6f5', scatterer: '#f0e442' },
  },
};
export type MapColors = (typeof MAP_COLORS)['light'];

type Context = CanvasRenderingContext2D;

/** Adds a line to the path, unless all of it lies off one side of the map. */
export function trace(
  context: Context,
  view: Viewport,
  points: readonly (readonly number[])[],
  margin = 50,
): boolean {
  const pixels = points.map((point) => toScreen(view, point));
  const isOff = (axis: number, size: number): boolean =>
    pixels.every((pixel) => pixel[axis] < -margin) || pixels.every((pixel) => pixel[axis] > size + margin);
  if (isOff(0, view.width) || isOff(1, view.height)) return false;
  pixels.forEach(([left, top], i) => (i === 0 ? context.moveTo(left, top) : context.lineTo(left, top)));
  return true;
}

export function disc(context: Context, view: Viewport, point: Point, radius: number): void {
  const [left, top] = toScreen(view, point);
  if (left < -radius || top < -radius || left > view.width + radius || top > view.height + radius) return;
  context.beginPath();
  context.arc(left, top, radius, 0, 2 * Math.PI);
  context.fill();
}

/** All that stands still, and the vehicles' ways. */
export function drawScenery(context: Context, view: Viewport, scene: Scene, colors: MapColors): void {
  context.fillStyle = colors.ground;
  context.fillRect(0, 0, view.width, view.height);
  context.lineJoin = 'round';
  context.strokeStyle = colors.road;
  for (const { centerline, widthM } of scene.roads) {
    context.beginPath();
    context.lineWidth = Math.max(1.5, widthM * view.scale);
    if (trace(context, view, centerline, context.lineWidth)) context.stroke();
  }

  Object.assign(context, { fillStyle: colors.building, strokeStyle: colors.wall, lineWidth: 1 });
  for (const { outline, courtyards } of scene.buildings) {
    context.beginPath();
    if (!trace(context, view, outline)) continue;
    context.closePath();
    for (const ring of courtyards) if (trace(context, view, ring)) context.closePath();
    context.fill('evenodd');
    if (view.scale > 0.3) context.stroke();
  }

  context.fillStyle = colors.foliage;
  for (const { outline } of scene.vegetation) {
    context.beginPath();
    if (trace(context, view, outline)) context.fill();
  }
  for (const { position, radiusM } of scene.trees)
    disc(context, view, position, Math.max(1, radiusM * view.scale));
  context.fillStyle = colors.pole;
  if (view.scale > 0.5)
    for (const { position } of scene.poles) disc(context, view, position, Math.min(3, view.scale));

  context.strokeStyle = colors.way;
  context.setLineDash([4, 4]);
  for (const { waypoints } of scene.vehicles) {
    context.beginPath();
    if (
      trace(
        context,
        view,
        waypoints.map(([, x, y]) => [x, y]),
      )
    )
      context.stroke();
  }
  context.setLineDash([]);
}
