import type { Socket } from 'node:net';
import type { Anchor, PoseFrame } from '../../core/tracking/pose-frame.ts';
import { ByteQueue } from '../../formats/byte-queue.ts';
import { isLonLat } from '../../formats/frame.ts';
import { anchorPoints } from '../../formats/osi/anchors.ts';
import { quote } from '../../formats/text/wording.ts';
import { posesOf } from '../../formats/traci/poses.ts';
import {
  type Exchange,
  LEAST_API_VERSION,
  MAX_MESSAGE_BYTES,
  type SumoVehicle,
  TRACI,
} from '../../formats/traci/wire.ts';
import type { FeedSink, NetworkAddress, PoseFeed } from './pose-feed.ts';
import { keepConnected } from './sockets.ts';
import { Stepper } from './stepper.ts';

type Ask = <Result>(exchange: Exchange<Result>) => Promise<Result>;

function askerOn(socket: Socket): Ask {
  const chunks = socket[Symbol.asyncIterator]() as AsyncIterator<Uint8Array, undefined>;
  const queue = new ByteQueue();
  const fill = async (bytes: number): Promise<void> => {
    while (queue.length < bytes) {
      const { value } = await chunks.next();
      if (!value) throw new Error('SUMO has ended');
      queue.push(value);
    }
  };
  return async ({ request, read }) => {
    socket.write(request);
    await fill(4);
    const length = queue.view.getInt32(0);
    if (length < 4 || length > MAX_MESSAGE_BYTES) throw new Error('the answer is not TraCI');
    await fill(length);
    const answer = queue.bytes.subarray(0, length);
    queue.drop(length);
    return read(answer);
  };
}

/** A network without a projection gives its metres back, and 100 m are then 100 "degrees". */
async function anchorsNear(ask: Ask, near: { x: number; y: number }): Promise<PoseFrame['anchors']> {
  const anchors: Anchor[] = [];
  for (const point of anchorPoints(near)) anchors.push({ point, lonLat: await ask(TRACI.toLonLat(point)) });
  const [a, b] = anchors;
  return isLonLat(a.lonLat) && Math.abs(a.lonLat[0] - b.lonLat[0]) < 1 ? [a, b] : undefined;
}

/** SUMO is kept one step ahead, which tells the rates. Times are those of its traces, a step before TraCI's. */
async function* framesOf(ask: Ask): AsyncGenerator<PoseFrame> {
  const { api, name } = await ask(TRACI.version);
  if (api < LEAST_API_VERSION) throw new Error(`${quote(name)} is too old; use SUMO 1.0 or later`);
  await ask(TRACI.subscribe);
  const stepS = await ask(TRACI.stepS);
  const startS = await ask(TRACI.timeS);
  if (!(stepS > 0 && Number.isFinite(startS))) throw new Error('the answer is not TraCI');
  let steps: SumoVehicle[][] = [[], [], await ask(TRACI.step)];
  let anchored = false;
  for (let step = 0; ; step++) {
    steps = [steps[1], steps[2], await ask(TRACI.step)];
    const frame: PoseFrame = {
      timeS: Math.round(1000 * (startS + step * stepS)) / 1000,
      vehicles: posesOf(steps, stepS),
    };
    if (!anchored && frame.vehicles.length > 0) frame.anchors = await anchorsNear(ask, frame.vehicles[0]);
    anchored ||= frame.vehicles.length > 0;
    yield frame;
  }
}

export function openSumo(address: NetworkAddress, sink: FeedSink): PoseFeed {
  const stepper = new Stepper();
  const disconnect = keepConnected(address, sink, (socket) => {
    stepper.play(framesOf(askerOn(socket)), sink).catch((error: Error) => socket.destroy(error));
  });
  return {
    address,
    setPace: (pace, sinceMs) => stepper.setPace(pace, sinceMs),
    close() {
      stepper.stop();
      return disconnect(TRACI.close);
    },
  };
}
