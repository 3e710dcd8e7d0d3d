// Fadebench's own pose feed: one JSON object in each datagram. docs/feeds.md describes it.
import { z } from 'zod';
import { toDegrees, toRadians } from '../../core/math/units.ts';
import { idSchema, pointSchema } from '../../core/scenario/scene-schema.ts';
import {
  type FedBox,
  type FedVehicle,
  type FrameSink,
  movedBy,
  type PoseFrame,
  rotated,
  SCENERY_KINDS,
} from '../../core/tracking/pose-frame.ts';
import { anchorsOf } from '../osi/anchors.ts';
import { quote } from '../text/wording.ts';

export const POSE_JSON_VERSION = 1;

const optional = z.number().optional();
const sizeM = z.number().min(0).default(0);
const box = {
  id: z.union([idSchema, z.int()]).transform(String),
  ...{ x: z.number(), y: z.number(), lengthM: sizeM, widthM: sizeM, heightM: sizeM },
};
const vehicleSchema = z.strictObject({
  ...box,
  name: idSchema.optional(),
  headingDeg: z.number(),
  centreAheadM: z.number().default(0),
  ...{ vx: optional, vy: optional, ax: optional, ay: optional, turnRateDegPerS: optional },
});
const scenerySchema = z.strictObject({
  ...box,
  kind: z.enum(SCENERY_KINDS),
  headingDeg: z.number().default(0),
  outline: z.array(pointSchema).min(3).optional(),
});
const frameSchema = z.strictObject({
  version: z.literal(POSE_JSON_VERSION),
  timeS: z.number(),
  leftHanded: z.boolean().default(false),
  projection: z.string().max(1000).optional(),
  vehicles: z.array(vehicleSchema).default([]),
  scenery: z.array(scenerySchema).default([]),
});

/** `side` is −1 where y points to the right of x. */
function boxOf(given: Omit<z.output<typeof scenerySchema>, 'kind'>, side: number): FedBox {
  const { id, x, y, headingDeg, lengthM, widthM, heightM } = given;
  return { id, x, y: side * y, headingRad: side * toRadians(headingDeg), lengthM, widthM, heightM };
}

function vehicleOf(given: z.output<typeof vehicleSchema>, side: number): FedVehicle {
  const { name, vx, vy, ax, ay, turnRateDegPerS: turn, centreAheadM } = given;
  const vehicle: FedVehicle = { ...boxOf(given, side), name };
  if (vx !== undefined && vy !== undefined) vehicle.velocityMps = [vx, side * vy];
  if (ax !== undefined && ay !== undefined) vehicle.accelerationMps2 = [ax, side * ay];
  if (turn !== undefined) vehicle.turnRateRadPerS = side * toRadians(turn);
  return movedBy(vehicle, rotated([centreAheadM, 0], vehicle.headingRad));
}

export class PoseJsonReader {
  private readonly decoder = new TextDecoder();
  private projection: string | undefined;

  constructor(private readonly sink: FrameSink) {}

  pushDatagram(bytes: Uint8Array): void {
    let value: unknown;
    try {
      // Simulink and C senders pad a fixed buffer with zeros.
      value = JSON.parse(
        this.decoder.decode(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes),
      );
    } catch {
      return this.sink.fault('a datagram that is not JSON in UTF-8');
    }
    const { data, error } = frameSchema.safeParse(value);
    if (!data) {
      const [{ path, message }] = error.issues;
      return this.sink.fault(
        `a datagram with a fault at ${path.join('.') || 'its top'}: ${message.slice(0, 200)}`,
      );
    }
    const side = data.leftHanded ? -1 : 1;
    const frame: PoseFrame = {
      timeS: data.timeS,
      vehicles: data.vehicles.map((vehicle) => vehicleOf(vehicle, side)),
      scenery: data.scenery.map((given) => ({
        ...boxOf(given, side),
        kind: given.kind,
        outline: given.outline?.map(([x, y]) => [x, side * y]),
      })),
    };
    if (data.projection && data.projection !== this.projection && frame.vehicles.length > 0) {
      this.projection = data.projection;
      frame.anchors = anchorsOf(data.projection, frame.vehicles[0]);
      if (!frame.anchors) this.sink.fault(`the projection ${quote(data.projection)}, which is not supported`);
    }
    this.sink.frame(frame);
  }
}

export function encodePoseJson({ timeS, vehicles }: PoseFrame): Uint8Array {
  const listed = vehicles.map(({ headingRad, velocityMps, accelerationMps2, turnRateRadPerS, ...rest }) => ({
    ...rest,
    headingDeg: toDegrees(headingRad),
    ...{ vx: velocityMps?.[0], vy: velocityMps?.[1], ax: accelerationMps2?.[0], ay: accelerationMps2?.[1] },
    turnRateDegPerS: turnRateRadPerS && toDegrees(turnRateRadPerS),
  }));
  return new TextEncoder().encode(JSON.stringify({ version: POSE_JSON_VERSION, timeS, vehicles: listed }));
}
