import type { FedVehicle, PoseFrame } from '../../core/tracking/pose-frame.ts';
import * as rdb from './layout.ts';

const { COORDINATE, ENTRY, MESSAGE, OBJECT, PACKAGES } = rdb;
const encoder = new TextEncoder();

function writeObject(bytes: Uint8Array, view: DataView, at: number, vehicle: FedVehicle): void {
  const coordinate = (offset: number, point: number[] | undefined, heading: number | undefined): void => {
    view.setFloat64(at + offset + COORDINATE.x, point?.[0] ?? 0, true);
    view.setFloat64(at + offset + COORDINATE.y, point?.[1] ?? 0, true);
    view.setFloat32(at + offset + COORDINATE.heading, heading ?? 0, true);
    bytes[at + offset + COORDINATE.flags] =
      (point ? rdb.VALID.point : 0) | (heading === undefined ? 0 : rdb.VALID.angles);
  };
  view.setUint32(at + OBJECT.id, Number(vehicle.id), true);
  bytes[at + OBJECT.category] = rdb.CATEGORIES.player;
  bytes[at + OBJECT.type] = rdb.CAR_TYPE;
  encoder.encodeInto(
    vehicle.name ?? '',
    bytes.subarray(at + OBJECT.name, at + OBJECT.name + OBJECT.nameBytes - 1),
  );
  [vehicle.lengthM, vehicle.widthM, vehicle.heightM, 0, 0, vehicle.heightM / 2].forEach((m, i) =>
    view.setFloat32(at + OBJECT.size + 4 * i, m, true),
  );
  coordinate(OBJECT.position, [vehicle.x, vehicle.y], vehicle.headingRad);
  coordinate(OBJECT.speed, vehicle.velocityMps, vehicle.turnRateRadPerS);
  coordinate(OBJECT.acceleration, vehicle.accelerationMps2, undefined);
}

/** One message with a frame's vehicles, whose ids are numbers. The reference point is under the centre. */
export function encodeRdb({ timeS, vehicles }: PoseFrame, frameNumber: number): Uint8Array {
  const objectBytes = vehicles.length * OBJECT.extendedBytes;
  const bytes = new Uint8Array(MESSAGE.bytes + 3 * ENTRY.bytes + objectBytes);
  const view = new DataView(bytes.buffer);
  view.setUint16(MESSAGE.magic, rdb.RDB_MAGIC, true);
  view.setUint16(MESSAGE.version, rdb.RDB_VERSION, true);
  view.setUint32(MESSAGE.headerSize, MESSAGE.bytes, true);
  view.setUint32(MESSAGE.dataSize, bytes.length - MESSAGE.bytes, true);
  view.setUint32(MESSAGE.frameNo, frameNumber, true);
  view.setFloat64(MESSAGE.simTime, timeS, true);
  const entry = (at: number, packageId: number): number => {
    view.setUint32(at + ENTRY.headerSize, ENTRY.bytes, true);
    view.setUint16(at + ENTRY.packageId, packageId, true);
    return at + ENTRY.bytes;
  };
  const objects = entry(MESSAGE.bytes, PACKAGES.startOfFrame);
  const first = entry(objects, PACKAGES.objectState);
  view.setUint32(objects + ENTRY.dataSize, objectBytes, true);
  view.setUint32(objects + ENTRY.elementSize, OBJECT.extendedBytes, true);
  view.setUint16(objects + ENTRY.flags, rdb.EXTENDED, true);
  vehicles.forEach((vehicle, i) => writeObject(bytes, view, first + i * OBJECT.extendedBytes, vehicle));
  entry(first + objectBytes, PACKAGES.endOfFrame);
  return bytes;
}
