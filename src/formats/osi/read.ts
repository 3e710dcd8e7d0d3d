import type { Point } from '../../core/scenario/scene-schema.ts';
import { IN_PLACE, type Placement, placePoint } from '../../core/tracking/placement.ts';
import type { FedBox, FedScenery, FedVehicle, FrameSink, PoseFrame } from '../../core/tracking/pose-frame.ts';
import { MAX_COORDINATE_M } from '../frame.ts';
import { quote } from '../text/wording.ts';
import { anchorsOf } from './anchors.ts';
import { decodeMessage, MAX_LIST_ITEMS } from './protobuf.ts';
import {
  type Base,
  GROUND_TRUTH,
  type GroundTruth,
  PEDESTRIAN_TYPE,
  SENSOR_VIEW,
  STATIONARY_TYPES,
  type Vector,
} from './tables.ts';

export type OsiKind = 'GroundTruth' | 'SensorView';
export const READABLE_MESSAGE = `OSI GroundTruth or SensorView of at most ${MAX_LIST_ITEMS.toLocaleString('en-US')} objects and points`;

/** OSI has no names, so the host vehicle is given this one. */
export const HOST_NAME = 'host';

const pointOf = ({ x = 0, y = 0 }: Vector): Point => [x, y];
/** A writer may leave out the 0 of id 0. */
const idOf = (id: { value?: string } | undefined): string => id?.value ?? '0';

function boxOf(id: string, { position = {}, orientation, size = {} }: Base): FedBox {
  const [x, y] = pointOf(position);
  const { length: lengthM = 0, width: widthM = 0, height: heightM = 0 } = size;
  return { id, x, y, headingRad: orientation?.yaw ?? 0, lengthM, widthM, heightM };
}

function fixturesOf({ stationary = [], signs = [], lights = [] }: GroundTruth): FedScenery[] {
  // The ground's height is not known, so a plate's or a light's own says nothing of its pole.
  const onPole = (kind: 'sign' | 'signal', id: string, base: Base | undefined): FedScenery[] =>
    base?.position ? [{ ...boxOf(`${kind} ${id}`, base), kind, heightM: 0 }] : [];
  return [
    ...stationary.flatMap(({ id, base, classification }) => {
      const kind = STATIONARY_TYPES[classification?.type ?? 0];
      return kind && base?.position
        ? [{ ...boxOf(idOf(id), base), kind, outline: base.outline?.map(pointOf) }]
        : [];
    }),
    ...signs.flatMap(({ id, main }) => onPole('sign', idOf(id), main?.base)),
    ...lights.flatMap(({ id, base }) => onPole('signal', idOf(id), base)),
  ];
}

/** Turns OSI messages into frames. It keeps what a simulator sends in its first message only. */
export class OsiReader {
  readonly pedestrians = new Set<string>();
  host: string | undefined;
  projection: string | undefined;
  /** From the messages' axes to those of the projection. */
  toProjected: Placement = IN_PLACE;
  private anchored = false;

  /** Nothing in a message tells its kind, so unless it is given it is found by trial. */
  constructor(
    private readonly sink: FrameSink,
    public kind?: OsiKind,
  ) {}

  /** False if the bytes are no such message. */
  read(bytes: Uint8Array): boolean {
    const truth = this.decode(bytes);
    if (!truth) return false;
    if (truth.host) this.host = idOf(truth.host);
    if (truth.projection && truth.projection !== this.projection)
      [this.projection, this.anchored] = [truth.projection, false];
    if (truth.projectionOffset) this.takeOffset(truth.projectionOffset);

    const vehicles = (truth.moving ?? []).flatMap(({ id, base, type }): FedVehicle[] => {
      if (!base?.position) return [];
      if (type === PEDESTRIAN_TYPE && this.pedestrians.size < MAX_LIST_ITEMS) this.pedestrians.add(idOf(id));
      const { velocity, acceleration, turnRate } = base;
      const vehicle = {
        ...boxOf(idOf(id), base),
        name: idOf(id) === this.host ? HOST_NAME : undefined,
        velocityMps: velocity && pointOf(velocity),
        accelerationMps2: acceleration && pointOf(acceleration),
        turnRateRadPerS: turnRate?.yaw,
      };
      return [vehicle];
    });
    const { seconds = 0, nanos = 0 } = truth.time ?? {};
    const scenery = fixturesOf(truth);
    this.sink.frame({
      timeS: seconds + nanos / 1e9,
      vehicles,
      scenery,
      anchors: this.newAnchors(vehicles[0]),
    });
    return true;
  }

  private takeOffset({ yaw = 0, position = {} }: NonNullable<GroundTruth['projectionOffset']>): void {
    const offsetM = pointOf(position);
    if ([yaw, ...offsetM].every((value) => Math.abs(value) <= MAX_COORDINATE_M))
      this.toProjected = { scale: 1, angleRad: yaw, offsetM };
    else this.sink.fault("a projection's offset with an impossible value");
  }

  private newAnchors(near: FedVehicle | undefined): PoseFrame['anchors'] {
    if (this.anchored || !this.projection || !near) return undefined;
    this.anchored = true;
    const anchors = anchorsOf(this.projection, near, (point) => placePoint(this.toProjected, point));
    if (!anchors) this.sink.fault(`the projection ${quote(this.projection)}, which is not supported`);
    return anchors;
  }

  private decode(bytes: Uint8Array): GroundTruth | undefined {
    const view = this.kind === 'GroundTruth' ? undefined : decodeMessage(SENSOR_VIEW, bytes);
    // A traffic light has the field number of a view's ground truth, but holds no objects.
    if (view && (this.kind === 'SensorView' || view.truth?.moving)) {
      this.kind = 'SensorView';
      return { ...view.truth, time: view.time ?? view.truth?.time, host: view.truth?.host ?? view.host };
    }
    const truth = this.kind === 'SensorView' ? undefined : decodeMessage(GROUND_TRUTH, bytes);
    if (truth?.moving?.some(({ base }) => base?.position)) this.kind = 'GroundTruth';
    return truth?.time || truth?.moving || truth?.stationary ? truth : undefined;
  }
}
