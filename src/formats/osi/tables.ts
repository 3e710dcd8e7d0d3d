// The fields of ASAM OSI 3 that Fadebench reads.
import type { FedScenery } from '../../core/tracking/pose-frame.ts';
import type { Decoded } from './protobuf.ts';

const ID = { value: [1, 'id'] } as const;
const VECTOR = { x: [1, 'double'], y: [2, 'double'], z: [3, 'double'] } as const;
const YAW = { yaw: [3, 'double'] } as const;
const BOX = {
  size: [1, { length: [1, 'double'], width: [2, 'double'], height: [3, 'double'] }],
  position: [2, VECTOR],
  orientation: [3, YAW],
} as const;
const FIXED = { ...BOX, outline: [4, [VECTOR]] } as const;
const MOVING = { ...BOX, velocity: [4, VECTOR], acceleration: [5, VECTOR], turnRate: [6, YAW] } as const;
const STAMP = {
  version: [1, { major: [1, 'integer'] }],
  time: [2, { seconds: [1, 'integer'], nanos: [2, 'integer'] }],
} as const;

export const GROUND_TRUTH = {
  ...STAMP,
  host: [3, ID],
  stationary: [4, [{ id: [1, ID], base: [2, FIXED], classification: [3, { type: [1, 'integer'] }] }]],
  moving: [5, [{ id: [1, ID], base: [2, MOVING], type: [3, 'integer'] }]],
  signs: [6, [{ id: [1, ID], main: [2, { base: [1, FIXED] }] }]],
  lights: [7, [{ id: [1, ID], base: [2, FIXED] }]],
  projection: [14, 'string'],
  projectionOffset: [20, { position: [1, VECTOR], yaw: [2, 'double'] }],
} as const;
export const SENSOR_VIEW = { ...STAMP, truth: [7, GROUND_TRUTH], host: [8, ID] } as const;

export type GroundTruth = Decoded<typeof GROUND_TRUTH>;
export type Base = Decoded<typeof FIXED>;
export type Vector = Decoded<typeof VECTOR>;

export const PEDESTRIAN_TYPE = 3;
/** Buildings, poles, trees, barriers, vegetation and walls. A bridge does not stand on the ground. */
export const STATIONARY_TYPES: Partial<Record<number, FedScenery['kind']>> = {
  3: 'building',
  4: 'sign',
  7: 'tree',
  8: 'building',
  9: 'vegetation',
  11: 'building',
};
