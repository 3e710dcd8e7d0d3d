import type { Point } from '../../../api/scenario-ref.ts';
import { disc, type MapColors, trace } from '../../map/draw-scenery.ts';
import { toScreen, type Viewport } from '../../map/viewport.ts';
import { distanceM, placeAt, pointsOf, type Vehicle } from './shapes.ts';

export const ENDS = ['tx', 'rx'] as const;
export type End = (typeof ENDS)[number];
export const END_NAMES = { tx: 'Transmitter', rx: 'Receiver' };

type Context = CanvasRenderingContext2D;

const LEAST_SPLIT_PIXELS = 36;
const LEAST_HANDLE_GAP_PIXELS = 9;

export function drawLine(
  context: Context,
  view: Viewport,
  points: Point[],
  color: string,
  closed = false,
): void {
  Object.assign(context, { strokeStyle: color, fillStyle: `${color}30`, lineWidth: 2, lineJoin: 'round' });
  context.beginPath();
  if (!trace(context, view, points)) return;
  if (closed) {
    context.closePath();
    context.fill();
  }
  context.stroke();
}

export const drawWay = (context: Context, view: Viewport, vehicle: Vehicle, color: string): void =>
  drawLine(context, view, pointsOf('vehicles', vehicle), color);

export function drawEnd(context: Context, view: Viewport, colors: MapColors, end: End, at: Point): void {
  context.fillStyle = colors.ground;
  disc(context, view, at, 7);
  context.fillStyle = colors[end];
  disc(context, view, at, 5);
  const [left, top] = toScreen(view, at);
  const textAt: Point = [left, end === 'tx' ? top - 10 : top + 19];
  Object.assign(context, {
    font: '600 12px system-ui',
    textAlign: 'center',
    lineWidth: 3,
    lineJoin: 'round',
  });
  Object.assign(context, { strokeStyle: colors.ground, fillStyle: colors.text });
  context.strokeText(end.toUpperCase(), ...textAt);
  context.fillText(end.toUpperCase(), ...textAt);
}

export function drawVehicle(
  context: Context,
  view: Viewport,
  vehicle: Vehicle,
  timeS: number,
  color: string,
): void {
  const { position, headingRad } = placeAt(vehicle, timeS);
  const [length, width] = [
    Math.max(7, vehicle.lengthM * view.scale),
    Math.max(3, vehicle.widthM * view.scale),
  ];
  context.save();
  context.translate(...toScreen(view, position));
  context.rotate(-headingRad);
  context.fillStyle = color;
  context.fillRect(-length / 2, -width / 2, length, width);
  context.restore();
}

/** The middles of the edges that are long enough on screen to be split there, by the edge's first point. */
export function splitPoints(points: Point[], closed: boolean, scale: number): (Point | undefined)[] {
  return points.map((from, i) => {
    const to = points.at(i + 1) ?? (closed ? points[0] : from);
    if (distanceM(from, to) * scale < LEAST_SPLIT_PIXELS) return undefined;
    return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  });
}

/** Of points that crowd on screen, as those of a trace do, only some get a handle until the map is zoomed. */
export function drawHandles(
  context: Context,
  view: Viewport,
  colors: MapColors,
  points: Point[],
  active?: number,
): void {
  let last: Point | undefined;
  Object.assign(context, { strokeStyle: colors.ray, lineWidth: 1.5 });
  points.forEach((point, i) => {
    if (i !== active && last && distanceM(last, point) * view.scale < LEAST_HANDLE_GAP_PIXELS) return;
    last = point;
    const [[left, top], half] = [toScreen(view, point), i === active ? 5 : 3.5];
    context.fillStyle = i === active ? colors.ray : colors.ground;
    context.fillRect(left - half, top - half, 2 * half, 2 * half);
    context.strokeRect(left - half, top - half, 2 * half, 2 * half);
  });
}

/** Where Enter acts. */
export function drawCrosshair(context: Context, { width, height }: Viewport, color: string): void {
  context.fillStyle = color;
  context.fillRect(width / 2 - 12, height / 2 - 0.5, 24, 1);
  context.fillRect(width / 2 - 0.5, height / 2 - 12, 1, 24);
}
