import type { Snapshot } from '../../api/records.ts';
import type { Point } from '../../api/scenario-ref.ts';
import { disc, type MapColors, trace } from '../map/draw-scenery.ts';
import { toScreen, type Viewport } from '../map/viewport.ts';

/** A ray this far under the strongest is at its faintest. */
const RAY_RANGE_DB = 30;

type Context = CanvasRenderingContext2D;

function drawRays(
  context: Context,
  view: Viewport,
  { rays, ends, sight }: Snapshot,
  colors: MapColors,
): void {
  if (!ends) return;
  context.strokeStyle = colors.ray;
  for (const { gainDb, turns } of rays.toReversed()) {
    const strength = Math.max(0, 1 + (gainDb - rays[0].gainDb) / RAY_RANGE_DB);
    Object.assign(context, {
      globalAlpha: 0.25 + 0.7 * strength ** 2,
      lineWidth: 0.75 + 1.5 * strength ** 2,
    });
    context.beginPath();
    if (trace(context, view, [ends.tx, ...turns, ends.rx])) context.stroke();
  }
  Object.assign(context, { globalAlpha: 1, lineWidth: 1, strokeStyle: colors.text });
  if (sight === 'clear') return;
  context.setLineDash([2, 5]);
  context.beginPath();
  if (trace(context, view, [ends.tx, ends.rx])) context.stroke();
  context.setLineDash([]);
}

function drawVehicles(context: Context, view: Viewport, { vehicles }: Snapshot): void {
  for (const { x, y, headingRad, lengthM, widthM } of vehicles) {
    const [half, side] = [Math.max(3, (lengthM * view.scale) / 2), Math.max(1.5, (widthM * view.scale) / 2)];
    const nose = half - Math.min(half, side) * 0.7;
    context.save();
    context.translate(...toScreen(view, [x, y]));
    context.rotate(-headingRad);
    context.fill(new Path2D(`M${-half} ${-side}H${nose}L${half} 0L${nose} ${side}H${-half}Z`));
    context.restore();
  }
}

function drawEnd(context: Context, view: Viewport, end: 'tx' | 'rx', point: Point, colors: MapColors): void {
  context.fillStyle = colors.ground;
  disc(context, view, point, 5.5);
  context.fillStyle = colors[end];
  disc(context, view, point, 4);
  // One above and one below, so that they can be read as they pass.
  const [left, top] = toScreen(view, point);
  const place = [end.toUpperCase(), left, top + (end === 'tx' ? -11 : 20)] as const;
  Object.assign(context, { font: '700 12px system-ui, sans-serif', textAlign: 'center', lineJoin: 'round' });
  Object.assign(context, { strokeStyle: colors.ground, lineWidth: 4 }).strokeText(...place);
  context.fillText(...place);
}

export function drawSnapshot(context: Context, view: Viewport, snapshot: Snapshot, colors: MapColors): void {
  const { scatterers, ends, bypass } = snapshot;
  context.fillStyle = colors.scatterer;
  for (let i = 0; i < scatterers.length && !bypass; i += 2) {
    const [left, top] = toScreen(view, [scatterers[i], scatterers[i + 1]]);
    context.fillRect(left - 1, top - 1, 2, 2);
  }
  if (!bypass) drawRays(context, view, snapshot, colors);
  context.fillStyle = colors.vehicle;
  drawVehicles(context, view, snapshot);
  if (ends) for (const end of ['tx', 'rx'] as const) drawEnd(context, view, end, ends[end], colors);
}
