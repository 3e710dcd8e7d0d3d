import type { Point } from '../../core/scenario/scene-schema.ts';
import { type FedVehicle, movedBy, type PoseFrame, rotated } from '../../core/tracking/pose-frame.ts';
import { AXES, CATEGORIES, COORDINATE, OBJECT, SCENERY_TYPES, SIGN, VALID, VEHICLE_TYPES } from './layout.ts';

interface Coordinate {
  point: Point | undefined;
  angles: number[] | undefined;
  type: number;
}

const decoder = new TextDecoder();
const floats = (view: DataView, at: number): number[] => [0, 4, 8].map((i) => view.getFloat32(at + i, true));

function coordinateAt(view: DataView, at: number): Coordinate {
  const flags = view.getUint8(at + COORDINATE.flags);
  const point: Point = [view.getFloat64(at + COORDINATE.x, true), view.getFloat64(at + COORDINATE.y, true)];
  return {
    point: flags & VALID.point ? point : undefined,
    angles: flags & VALID.angles ? floats(view, at + COORDINATE.heading) : undefined,
    type: view.getUint8(at + COORDINATE.type),
  };
}

/** Undefined in axes that depend on a sensor or a track. */
function inWorldAxes({ point, type }: Coordinate, headingRad: number): Point | undefined {
  if (type === AXES.player) return point && rotated(point, headingRad);
  return type === AXES.inertial ? point : undefined;
}

/** Seen from above, after roll, pitch and heading. */
function centreOffset([x, y, z]: number[], [heading, pitch, roll]: number[]): Point {
  const [left, up] = rotated([y, z], roll);
  return rotated([x * Math.cos(pitch) + up * Math.sin(pitch), left], heading);
}

function nameAt(view: DataView, at: number): string | undefined {
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at, OBJECT.nameBytes);
  return decoder.decode(bytes.subarray(0, bytes.includes(0) ? bytes.indexOf(0) : undefined)) || undefined;
}

/** Adds an object state to the frame. Returns why, if it cannot be used. */
export function readObject(
  view: DataView,
  at: number,
  extended: boolean,
  frame: PoseFrame,
): string | undefined {
  const category = view.getUint8(at + OBJECT.category);
  const type = view.getUint8(at + OBJECT.type);
  const isFixture = category === CATEGORIES.common || category === CATEGORIES.openDrive;
  const kind = isFixture ? SCENERY_TYPES[type] : undefined;
  if (!kind && category !== CATEGORIES.player && !(isFixture && VEHICLE_TYPES.has(type))) return undefined;
  const { point, angles = [0, 0, 0], type: axes } = coordinateAt(view, at + OBJECT.position);
  if (!point) return 'an object whose position is not marked as valid';
  if (axes !== AXES.inertial) return `an object in coordinates of type ${axes}; only inertial ones are read`;

  const [lengthM, widthM, heightM] = floats(view, at + OBJECT.size);
  const id = String(view.getUint32(at + OBJECT.id, true));
  const object: FedVehicle = {
    id,
    x: point[0],
    y: point[1],
    headingRad: angles[0],
    lengthM,
    widthM,
    heightM,
  };
  if (extended && !kind) {
    const speed = coordinateAt(view, at + OBJECT.speed);
    object.velocityMps = inWorldAxes(speed, angles[0]);
    object.accelerationMps2 = inWorldAxes(coordinateAt(view, at + OBJECT.acceleration), angles[0]);
    object.turnRateRadPerS = speed.angles?.[0];
  }
  const centred = movedBy(object, centreOffset(floats(view, at + OBJECT.centre), angles));
  if (kind) (frame.scenery ??= []).push({ ...centred, kind });
  else frame.vehicles.push({ ...centred, name: nameAt(view, at + OBJECT.name) });
  return undefined;
}

export function readSign(view: DataView, at: number, frame: PoseFrame): void {
  const { point, type } = coordinateAt(view, at + SIGN.position);
  if (!point || type !== AXES.inertial) return;
  const id = `sign ${view.getUint32(at + SIGN.id, true)}`;
  const sizeless = { headingRad: 0, lengthM: 0, widthM: 0, heightM: 0 };
  (frame.scenery ??= []).push({ id, kind: 'sign', x: point[0], y: point[1], ...sizeless });
}
