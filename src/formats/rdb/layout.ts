// The parts of VTD's Runtime Data Bus that carry poses: byte offsets, little-endian, packed to 4 bytes.
import type { FedScenery } from '../../core/tracking/pose-frame.ts';

export const RDB_MAGIC = 0x8b80;
export const RDB_VERSION = 0x011d;

export const MESSAGE = {
  magic: 0,
  version: 2,
  headerSize: 4,
  dataSize: 8,
  frameNo: 12,
  simTime: 16,
  bytes: 24,
};
export const ENTRY = { headerSize: 0, dataSize: 4, elementSize: 8, packageId: 12, flags: 14, bytes: 16 };
export const COORDINATE = { x: 0, y: 8, z: 16, heading: 24, pitch: 28, roll: 32, flags: 36, type: 37 };
export const OBJECT = {
  ...{ id: 0, category: 4, type: 5, name: 8, nameBytes: 32, size: 40, centre: 52, position: 64, bytes: 112 },
  ...{ speed: 112, acceleration: 152, extendedBytes: 208 },
};
export const SIGN = { id: 0, position: 12, bytes: 80 };

export const PACKAGES = { startOfFrame: 1, endOfFrame: 2, objectState: 9, trafficSign: 20 };
export const EXTENDED = 0x0001;
export const VALID = { point: 1, angles: 2 };
export const AXES = { inertial: 0, player: 2 };
export const CATEGORIES = { player: 1, common: 5, openDrive: 6 };
export const CAR_TYPE = 1;

/** Cars, trucks, vans, cycles, pedestrians, buses, trailers and rail cars. */
export const VEHICLE_TYPES = new Set([1, 2, 3, 4, 5, 6, 13, 14, 18, 30, 31]);
export const SCENERY_TYPES: Partial<Record<number, FedScenery['kind']>> = {
  7: 'sign',
  8: 'tree',
  9: 'building',
  15: 'lamp',
  16: 'sign',
  19: 'building',
  25: 'vegetation',
};
